// A four-legged robot with the bug that Pelletier et al. (2022) describe in the SkiNet paper.
//
// go_to takes control_mode when it starts. If the operator takes over or the power is lost on the way,
// an invariant stops go_to and nothing gives control_mode back, so no skill can ever start again.
// Run `skillset-ls check` on this file to see how it happens; quadruped_mended.rl has the remedy.
// The dialect is that of the 2022 Rust tools.

type {
    Pose
    Percent
}

skillset quadruped {
    // Data is published to whoever drives the robot. It plays no part in the check.
    data {
        charge: Percent period 1 sec
        pose: Pose
    }

    // A resource is a small state machine, always in exactly one of its states.
    resource {
        power_status {
            state { PowerOff PowerOn }
            initial PowerOff
            transition all
        }
        // Who is in charge: the software, or an operator with a tablet.
        lease_status {
            state { AutoMode ManualMode }
            initial AutoMode
            transition all
        }
        // A lock on the legs. A skill takes it when it starts, and must give it back however it ends.
        control_mode {
            state { Idle Busy }
            initial Idle
            transition all
        }
    }

    // An event comes from outside. It can happen whenever its guard holds, even while a skill runs.
    event {
        operator_takes_over {
            guard lease_status == AutoMode
            effect lease_status -> ManualMode
        }
        operator_hands_back {
            guard lease_status == ManualMode
            effect lease_status -> AutoMode
        }
        power_lost {
            guard power_status == PowerOn
            effect power_status -> PowerOff
        }
    }

    // A skill starts when all its preconditions hold, and runs until one of its endings.
    skill init_power {
        precondition {
            can_move: lease_status == AutoMode and control_mode == Idle
            is_off: power_status == PowerOff
        }
        start control_mode -> Busy
        interrupt {
            interrupting false
            effect control_mode -> Idle
        }
        success is_on {
            effect {
                power_status -> PowerOn
                control_mode -> Idle
            }
        }
        failure motor_fault {
            effect control_mode -> Idle
        }
    }

    skill safe_poweroff {
        precondition {
            can_move: lease_status == AutoMode and control_mode == Idle
            is_powered: power_status == PowerOn
        }
        start control_mode -> Busy
        interrupt {
            interrupting false
            effect control_mode -> Idle
        }
        success is_off {
            effect {
                power_status -> PowerOff
                control_mode -> Idle
            }
        }
        failure uneven_ground {
            effect control_mode -> Idle
        }
    }

    skill go_to {
        input target: Pose
        precondition {
            can_move: lease_status == AutoMode and control_mode == Idle
            is_powered: power_status == PowerOn
        }
        start control_mode -> Busy
        // When an invariant fails, the skill stops at once, and only that invariant's effects apply.
        invariant {
            is_auto {
                guard lease_status == AutoMode
            }
            is_powered {
                guard power_status == PowerOn
            }
        }
        progress {
            period 500 ms
            message position: Pose
        }
        interrupt {
            interrupting true
            effect control_mode -> Idle
        }
        success is_arrived {
            effect control_mode -> Idle
        }
        failure path_blocked {
            effect control_mode -> Idle
        }
    }
}
