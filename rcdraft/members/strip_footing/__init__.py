"""Strip footings under walls: a section that cantilevers to each side, and the stretches that it runs along."""
