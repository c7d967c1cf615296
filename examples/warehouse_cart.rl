// A cart that carries shelves around a warehouse, and docks to charge. It has no findings.
// The dialect is that of the ROS 2 generator: periods are in seconds, and progress has an `output`.

type {
    Station
    Metres
}

skillset warehouse_cart {
    data odometer: Metres period 2.0

    resource {
        // One lock for the wheels and the lift, so that the cart never lifts while it moves.
        drive {
            state { Free Taken }
            initial Free
            transition all
        }
        deck {
            state { Empty Loaded }
            initial Empty
            transition all
        }
        // Only the listed moves are allowed: a battery cannot go from Good straight to Critical.
        battery {
            state { Good Low Critical }
            initial Good
            transition {
                Good -> Low
                Low -> Critical
                Low -> Good
                Critical -> Good
            }
        }
        aisle {
            state { Clear Obstructed }
            initial Clear
            transition all
        }
    }

    event {
        battery_low {
            guard battery == Good
            effect battery -> Low
        }
        battery_critical {
            guard battery == Low
            effect battery -> Critical
        }
        person_detected {
            guard aisle == Clear
            effect aisle -> Obstructed
        }
        person_gone {
            guard aisle == Obstructed
            effect aisle -> Clear
        }
    }

    skill travel {
        input destination: Station
        precondition {
            at_rest: drive == Free
            way_clear: aisle == Clear
            has_charge: battery != Critical
        }
        start drive -> Taken
        // Each invariant repeats a precondition, so it holds when the skill starts.
        invariant {
            way_clear {
                guard aisle == Clear
                effect drive -> Free
            }
            has_charge {
                guard battery != Critical
                effect drive -> Free
            }
        }
        progress {
            period 0.5
            output remaining: Metres
        }
        interrupt {
            interrupting true
            effect drive -> Free
        }
        success arrived {
            effect drive -> Free
        }
        failure lost {
            effect drive -> Free
        }
    }

    skill lift_shelf {
        precondition {
            at_rest: drive == Free
            has_room: deck == Empty
            well_charged: battery == Good
        }
        start drive -> Taken
        interrupt {
            interrupting true
            effect drive -> Free
        }
        success lifted {
            effect {
                deck -> Loaded
                drive -> Free
            }
            postcondition deck == Loaded
        }
        failure too_heavy {
            effect drive -> Free
        }
    }

    // It asks nothing of the battery: a cart that could not put its shelf down could never dock.
    skill lower_shelf {
        precondition {
            at_rest: drive == Free
            has_shelf: deck == Loaded
        }
        start drive -> Taken
        interrupt {
            interrupting true
            effect drive -> Free
        }
        success lowered {
            effect {
                deck -> Empty
                drive -> Free
            }
        }
    }

    skill dock {
        precondition {
            at_rest: drive == Free
            unloaded: deck == Empty
            needs_charge: battery == Low or battery == Critical
        }
        start drive -> Taken
        interrupt {
            interrupting false
            effect drive -> Free
        }
        success charged {
            effect {
                battery -> Good
                drive -> Free
            }
        }
        failure charger_in_use {
            effect drive -> Free
        }
    }
}
