"""What a wall is held to, in words."""

from rcdraft.checks import Rule

_MORE = "Give more or larger bars, or leave them out."
_THICKER = "Make the wall thicker, or leave its thickness out."
_CLOSER = "Space the bars more closely."
_ZONE = "Give more end_bars, or leave them out."
_HOOPS = "Make the wall thicker, or stock a larger bar for its hoops."
INTERACTION = Rule(
    "interaction", "11.5.2", "number",
    "Axial load with bending in its plane takes {demand} of its strength, and may take {capacity}.",
    "Give more end_bars, or make the wall longer or thicker.",
)  # fmt: skip
OUT_OF_PLANE = Rule(
    "out-of-plane", "11.4.1", "strip_moment",
    "Across its thickness the magnified moment is {demand}, and its strength {capacity}.", _THICKER,
)  # fmt: skip
BEARING_WALL = Rule(
    "axial", "11.5.3", "strip_force", "Its load is {demand}, within its middle third, and it can bear {capacity}.",
    _THICKER,
)  # fmt: skip
SLENDERNESS = Rule(
    "slenderness", "6.2.5.3", "number",
    "Across its thickness its moment is magnified {demand} times, and may be {capacity} times.", _THICKER,
)  # fmt: skip
SHEAR = Rule(
    "shear", "11.5.4", "force", "In its plane the shear is {demand}, and its strength {capacity}.",
    "Give more horizontal bars, or make the wall thicker or longer.",
)  # fmt: skip
SPECIAL_SHEAR = Rule(
    "shear", "18.10.4", "force", "In its plane the design shear Ve is {demand}, and its strength {capacity}.",
    SHEAR.remedy,
)  # fmt: skip
JOINT_SHEAR = Rule(
    "shear-friction", "22.9.4", "force", "The joint at its foot takes a shear of {demand}, and can take {capacity}.",
    "Give more vertical bars, or make the wall thicker.",
)  # fmt: skip
LEAST_VERTICAL = Rule(
    "least-vertical", "11.6", "number", "It needs a ratio of vertical steel of {demand}, and has {capacity}.", _MORE
)
LEAST_HORIZONTAL = Rule(
    "least-horizontal", "11.6", "number", "It needs a ratio of horizontal steel of {demand}, and has {capacity}.", _MORE
)
VERTICAL_SPACING = Rule(
    "vertical-spacing", "11.7.2.1", "length", "Its vertical bars are up to {demand} apart, and may be {capacity}.",
    _CLOSER,
)  # fmt: skip
HORIZONTAL_SPACING = Rule(
    "horizontal-spacing", "11.7.3.1", "length", "Its horizontal bars are up to {demand} apart, and may be {capacity}.",
    _CLOSER,
)  # fmt: skip
UNTIED = Rule(
    "untied-steel", "11.7.4.1", "number",
    "Its web has a ratio of vertical steel of {demand}, and may have {capacity} without ties.",
    "Give fewer vertical bars, and more end_bars.",
)  # fmt: skip
CLEAR_SPACING = Rule(
    "clear-spacing", "25.2.1", "length", "Its vertical bars need {demand} between them, and have {capacity}.",
    "Use smaller bars, or make the wall thicker.",
)  # fmt: skip
LAP = Rule(
    "lap", "25.5.2", "length", "At its foot a vertical bar needs a lap of {demand}, and has {capacity}.",
    "Give the storey below as many bars, or leave the bars out.",
)  # fmt: skip
STARTER = Rule(
    "starter-embedment", "16.3.5.1", "length", "A starter must go {demand} into the foundation, and goes {capacity}.",
    "Make the foundation thicker, or use smaller bars.",
)  # fmt: skip
END_LAP = Rule(
    "horizontal-lap", "25.5.2", "length",
    "At an end its horizontal bars need a lap of {demand} with U-bars, and have {capacity}.",
    "Use smaller horizontal bars.",
)  # fmt: skip
INTO_COLUMN = Rule(
    "into-column", "25.4.3", "length", "Its U-bars must go {demand} into the column, and go {capacity}.",
    "Make the column larger, or use smaller horizontal bars.",
)  # fmt: skip
TIE_SPACING = Rule(
    "tie-spacing", "25.7.2.1", "length", "The ties of its end bars are up to {demand} apart, and may be {capacity}.",
    "Use larger end_bars.",
)  # fmt: skip
END_STEEL = Rule(
    "end-steel",
    "18.10.2.4",
    "number",
    "Its ends need a ratio of vertical steel of {demand}, and have {capacity}.",
    _ZONE,
)
HINGE_LAP = Rule(
    "lap-in-hinge", "18.10.2.3", "length",
    "Its end bars may not be lapped within {demand} of its foot, and are from {capacity}.",
    "Keep the plan and the thickness of the lowest storey in the next.",
)  # fmt: skip
BOUNDARY_LENGTH = Rule(
    "boundary-length", "18.10.6.4", "length", "Its boundary must be tied over {demand}, and is over {capacity}.", _ZONE
)
BOUNDARY_WIDTH = Rule(
    "boundary-width", "18.10.6.4", "length", "Its boundary element must be {demand} thick, and is {capacity}.", _THICKER
)
BOUNDARY_SPACING = Rule(
    "boundary-spacing", "18.10.6.4", "length",
    "The hoops of its boundary element are up to {demand} apart, and may be {capacity}.", _HOOPS,
)  # fmt: skip
BOUNDARY_TIES = Rule(
    "boundary-ties", "18.10.6.5", "length", "The ties of its boundary are up to {demand} apart, and may be {capacity}.",
    "Use larger end_bars.",
)  # fmt: skip
BOUNDARY_HX = Rule(
    "boundary-hx", "18.10.6.4", "length",
    "In its boundary the bars that ties hold are up to {demand} apart, and may be {capacity}.", _THICKER,
)  # fmt: skip
CONFINEMENT = Rule(
    "boundary-confinement", "18.10.6.4", "area", "Its boundary element needs an Ash of {demand}, and has {capacity}.",
    _HOOPS,
)  # fmt: skip
INTO_FOUNDATION = Rule(
    "boundary-in-footing", "18.10.6.4", "length",
    "The hoops of its boundary element must go {demand} into the foundation, and go {capacity}.",
    "Make the foundation thicker.",
)  # fmt: skip
WEB_TIES = Rule(
    "web-ties", "18.10.6.4", "length",
    "Beside a boundary element, the web's cross-ties are up to {demand} apart, and may be {capacity}.", _THICKER,
)  # fmt: skip
