"""What footings are held to. Those with no remedy of their own get one by designing the footing again."""

from rcdraft.checks import Rule

_STRENGTH = "is {demand}, and the design strength is {capacity}."
SOIL = Rule(
    "soil-pressure", "13.3.1.1", "pressure", "The service pressure is {demand}, and the net allowable is {capacity}."
)
UPLIFT = Rule(
    "uplift", "13.3.1.1", "number", "Under service loads {demand} of the base lifts off the soil, and {capacity} may."
)
OVERTURNING = Rule(
    "footing-overturning", "13.3.1.1", "moment",
    "With its factor, the moment that would tip it over an edge is {demand}, and {capacity} holds it.",
)  # fmt: skip
SLIDING = Rule(
    "sliding", "13.3.1.1", "force", "With its factor, the force along the ground is {demand}, and friction {capacity}."
)
HELD_DOWN = Rule(
    "held-down", "5.3.1", "force", "It is pulled up with {demand}, and 0.9 of its weight and the fill's is {capacity}."
)
OF_THE_SOIL = SOIL, UPLIFT, OVERTURNING, SLIDING, HELD_DOWN
DEPTH = Rule("least-depth", "13.3.1.2", "length", "The effective depth must be {demand}, and is {capacity}.")
PUNCHING = Rule("punching", "22.6.5.2", "force", f"Punching, with moment transfer, {_STRENGTH}")
SHEAR = Rule("shear", "22.5.5.1", "force", f"Vu {_STRENGTH}")
FLEXURE = Rule("flexure", "13.2.7.1", "moment", f"Mu {_STRENGTH}")
NO_TOP_BARS = Rule(
    "top-bars",
    "14.5.2.1",
    "moment",
    "The top has no bars. Its moment is {demand}, and plain concrete takes {capacity}.",
)
STRAIN = Rule("ductility", "8.3.3.1", "number", "The bars' strain must reach {demand}, and reaches {capacity}.")
LEAST = Rule("least-steel", "8.6.1.1", "area", "The least steel is {demand}, and there is {capacity}.")
UNDER_COLUMN = Rule(
    "punching-steel", "8.6.1.2", "area", "Punching needs {demand} within 1.5h of the column, and there is {capacity}."
)
BAND = Rule("central-band", "13.3.3.3", "area", "The central band needs {demand}, and has {capacity}.")
WIDEST = Rule("bar-spacing", "8.7.2.2", "length", "Bars are {demand} apart, and may be {capacity}.")
CLEAR = Rule("clear-spacing", "25.2.1", "length", "Bars need {demand} between them, and have {capacity}.")
DEVELOPMENT = Rule(
    "development", "13.2.8", "length", "The bars need {demand} beyond the column's face, and have {capacity}."
)
DOWEL_AREA = Rule(
    "dowel-area", "16.3.4.1", "area",
    "Bearing and the least steel need {demand} of dowels, and there is {capacity}.",
    "There is one for each of the column's bars.",
)  # fmt: skip
INWARDS = Rule(
    "dowel-turn", "18.13.2.3", "number",
    "Under a special frame all {demand} dowels must have hooks that turn under the column, and {capacity} have.",
)  # fmt: skip
PUSH = Rule("dowel-embedment", "25.4.9.1", "length", "Dowels need {demand} above their bends, and have {capacity}.")
PULL = Rule("dowel-hook", "25.4.3.1", "length", "Dowels' hooks need a depth of {demand}, and have {capacity}.")
