"""What the tests of the skillset front end share."""

from skillset_ls.languages.skillset.document import read_document

# Every construct, in the single and the block form.
ROVER = """\
type Metres
type {
    Pose
    Text
}

// A rover with an arm.
skillset rover {
    parameter reach: Metres
    data {
        pose: Pose period 250 ms
        odometer: Metres
    }
    resource {
        wheels {
            state { Parked Rolling }
            initial Parked
            transition all
        }
        arm {
            state { Folded Out Jammed }
            initial Folded
            transition {
                Folded -> Out
                Out -> Folded
                Out -> Jammed
            }
        }
    }
    resource link {
        state { Up Down }
        initial Up
        transition all
    }
    event {
        link_lost {
            guard link == Up
            effect link -> Down
        }
        link_back { effect link -> Up }
    }
    event jam {
        guard arm == Out and not (wheels == Parked or link != Up)
        effect { arm -> Jammed }
    }
    skill drive {
        input {
            goal: Pose
            message: Text // shown to the operator
        }
        output travelled: Metres
        precondition {
            parked: wheels == Parked
            safe: link == Down => arm == Folded
        }
        start wheels -> Rolling
        invariant {
            linked {
                guard link == Up
                effect wheels -> Parked
            }
        }
        progress {
            period 0.5
            output left: Metres
        }
        interrupt {
            interrupting true
            effect wheels -> Parked
        }
        success arrived {
            effect wheels -> Parked
            postcondition wheels == Parked
        }
        failure {
            stuck {
                effect {
                    wheels -> Parked
                    link -> Down
                }
            }
        }
    }
    skill {
        unfold {
            precondition folded: arm == Folded
            start { arm -> Out }
            invariant still { guard wheels == Parked }
            success done { postcondition out: arm == Out }
        }
        fold {
            success done { effect arm -> Folded }
        }
    }
}
"""

RESOURCE = "resource r { state { A B } initial A transition all }"


def findings_of(text):
    return read_document(text).findings


def model_of(members):
    """The model of a correct skillset that has the resource `r`, the type `T` and these members."""
    document = read_document(f"type T skillset s {{ {RESOURCE} {members} }}")
    assert document.findings == ()
    assert document.skillsets[0].is_error_free
    return document.skillsets[0].model


def tokens_of(document):
    """With offsets in the file."""
    return [
        token._replace(start=start + token.start, end=start + token.end)
        for start, piece in document.tree
        for token in piece.node.tokens()
    ]
