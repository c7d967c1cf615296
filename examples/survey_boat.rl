// An uncrewed boat that maps the seabed. Its skills use separate locks, so it can scan while it sails.
// It has no findings. The dialect is that of the 2022 Rust tools, with one declaration to each keyword.

type Route

skillset survey_boat {
    resource helm {
        state { Free Steering }
        initial Free
        transition all
    }
    resource sonar {
        state { Stowed Lowered Scanning }
        initial Stowed
        transition all
    }
    resource sea {
        state { Calm Rough }
        initial Calm
        transition all
    }

    // An event with no guard can happen at any time.
    event wind_rises { effect sea -> Rough }
    event wind_drops { effect sea -> Calm }

    skill follow_route {
        input route: Route
        precondition at_rest: helm == Free
        // `a => b` reads "if a, then b": in a rough sea, the boat sails only with its sonar stowed.
        precondition sonar_safe: sea == Rough => sonar == Stowed
        start helm -> Steering
        invariant sonar_safe {
            guard sea == Rough => sonar == Stowed
            effect helm -> Free
        }
        interrupt { interrupting true effect helm -> Free }
        success finished { effect helm -> Free }
        failure off_course { effect helm -> Free }
    }

    skill hold_position {
        precondition at_rest: helm == Free
        start helm -> Steering
        interrupt { interrupting false effect helm -> Free }
        failure drifted { effect helm -> Free }
    }

    skill lower_sonar {
        precondition stowed: sonar == Stowed
        precondition steady: not (sea == Rough or helm == Steering)
        success lowered { effect sonar -> Lowered }
        failure winch_jammed { }
    }

    skill scan {
        precondition in_water: sonar == Lowered
        precondition calm: sea == Calm
        start sonar -> Scanning
        invariant calm {
            guard sea == Calm
            effect sonar -> Lowered
        }
        interrupt { interrupting false effect sonar -> Lowered }
        success mapped { effect sonar -> Lowered }
    }

    skill stow_sonar {
        precondition in_water: sonar == Lowered
        // If a scan begins meanwhile, the winch stops.
        invariant not_scanning { guard sonar != Scanning }
        success stowed { effect sonar -> Stowed }
    }

    // Properties of our own, which every check verifies.
    // @check never running(scan) and sea == Rough
    // @check always running(follow_route) => helm == Steering
    // @check always reachable sonar == Stowed and helm == Free
    // @check EF (running(scan) and running(follow_route))
}
