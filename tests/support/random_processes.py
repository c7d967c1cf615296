"""Random Time Petri nets of communicating processes. Every run ends, since each loop burns fuel."""

import random

_INTERVALS = ["", "[0,0]", "[0,0]", "[1,1]", "[2,2]", "[1,3]", "[2,w[", "[0,2]"]


def random_processes(seed, *, with_code):
    """Every name begins with `n` and the seed, so that several such texts together are a net too."""
    rng = random.Random(seed)
    own = f"n{seed}_"
    sizes = [rng.randint(1, 4) for _ in range(rng.randint(2, 3))]
    lines = [f"pl {own}lock (1)", f"pl {own}mail ({rng.randint(0, 2)})"]
    for process, size in enumerate(sizes):
        lines += [f"pl {own}p{process}s0 (1)", f"pl {own}fuel{process} (4)"]
        edges = [(state, (state + 1) % size) for state in range(size)]
        edges += [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(0, 2))]
        for number, (source, target) in enumerate(edges):
            inputs, outputs = [f"p{process}s{source}"], [f"p{process}s{target}"]
            if target <= source:
                inputs.append(f"fuel{process}")
            other = rng.choice([each for each in range(len(sizes)) if each != process])
            here = rng.randrange(sizes[other])
            there = rng.randrange(here, sizes[other])
            takes, gives = rng.choice(
                [
                    *[([], [])] * 5,
                    ([], ["mail"]),
                    ([], ["mail*2"]),
                    (["mail"], []),
                    (["mail?-3"], ["mail"]),
                    (["lock"], ["lock"]),
                    ([f"p{other}s{here}?1"], []),
                    *[([f"p{other}s{here}"], [f"p{other}s{there}"])] * 3,
                    *[(["mail!1"], [])] * with_code,
                ]
            )
            name = f"{own}t{process}_{number}"
            arcs = [" ".join(own + arc for arc in side) for side in (inputs + takes, outputs + gives)]
            lines.append(f"tr {name} {rng.choice(_INTERVALS)} {arcs[0]} -> {arcs[1]}")
            if with_code and takes != ["mail!1"] and rng.random() < 0.35:
                lines.append(f"# @code {name} priority {rng.randint(1, 3)}")
    return "\n".join(lines) + "\n"
