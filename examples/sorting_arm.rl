// An arm that picks parts off a belt and drops them in bins, behind a safety gate. It has no findings.
// The dialect is that of the 2024 Rust tools: types follow the skillset's name, an interrupt has no
// `interrupting`, and postconditions have names and come before the effects.

skillset sorting_arm<Part, Bin, Newtons> {
    data grip_force: Newtons period 100 ms

    resource {
        arm {
            state { Parked Moving }
            initial Parked
            transition all
        }
        gripper {
            state { Open Holding }
            initial Open
            transition all
        }
        // Closing the gate is not enough to resume: someone must also press the reset button.
        gate {
            state { Armed Open Closed }
            initial Armed
            transition {
                Armed -> Open
                Open -> Closed
                Closed -> Open
                Closed -> Armed
            }
        }
    }

    event {
        gate_opened {
            guard gate != Open
            effect gate -> Open
        }
        gate_closed {
            guard gate == Open
            effect gate -> Closed
        }
        reset_pressed {
            guard gate == Closed
            effect gate -> Armed
        }
        part_slipped {
            guard gripper == Holding
            effect gripper -> Open
        }
    }

    skill pick {
        input part: Part
        precondition {
            safe: gate == Armed
            ready: arm == Parked and gripper == Open
        }
        start arm -> Moving
        invariant safe {
            guard gate == Armed
            effect arm -> Parked
        }
        interrupt {
            effect arm -> Parked
        }
        success grasped {
            postcondition has_part: gripper == Holding
            effect {
                gripper -> Holding
                arm -> Parked
            }
        }
        failure missed {
            effect arm -> Parked
        }
    }

    skill place {
        input bin: Bin
        precondition {
            safe: gate == Armed
            ready: arm == Parked and gripper == Holding
        }
        start arm -> Moving
        invariant {
            safe {
                guard gate == Armed
                effect arm -> Parked
            }
            has_part {
                guard gripper == Holding
                effect arm -> Parked
            }
        }
        progress {
            period 1 sec
            message force: Newtons
        }
        interrupt {
            effect arm -> Parked
        }
        success released {
            postcondition is_empty: gripper == Open
            effect {
                gripper -> Open
                arm -> Parked
            }
        }
        failure bin_full {
            effect arm -> Parked
        }
    }
}
