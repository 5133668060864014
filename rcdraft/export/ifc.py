"""The cage as an IFC4 model: storeys, members, and each set of equal bars as one object."""

from __future__ import annotations

import math
import uuid
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import shapely

from rcdraft.cage.bends import Point, along, direction
from rcdraft.cage.model import ORIGIN, BarSet, Placement, Solid
from rcdraft.project.kinds import kinds
from rcdraft.project.reader import Project
from rcdraft.rebar import stud_head
from rcdraft.report import Member
from rcdraft.schedule.grades import grade_name
from rcdraft.version import VERSION

_BAR_TYPES = {"stud": "PUNCHING", "stirrup": "SHEAR", "tie": "LIGATURE", "dowel": "ANCHORING", "starter": "ANCHORING"}
_MAIN_ROLES = ("bottom", "top", "bent", "vertical")
_UNITS = (("LENGTHUNIT", "MILLI", "METRE"), ("AREAUNIT", "MILLI", "SQUARE_METRE"), ("MASSUNIT", "KILO", "GRAM"),
          ("VOLUMEUNIT", None, "CUBIC_METRE"), ("PLANEANGLEUNIT", None, "RADIAN"))  # fmt: skip
_SHORTEST = 0.01  # a straight under this is only rounding between two arcs


def _rounded(point: Sequence[float]) -> tuple[float, ...]:
    return tuple(round(float(value), 5) + 0.0 for value in point)


def _storey_of(member: Member) -> str:
    is_founded = kinds()[member.kind].form == "base" and member.at
    return member.level or ("Foundations" if is_founded else "Members that stand alone")


def _elevation(members: Sequence[Member]) -> float:
    """The top of the floor, where there is one."""
    floor = [member for member in members if kinds()[member.kind].spans] or members
    return max((solid.z[1] for member in floor for solid in member.cage.solids if solid.own), default=0.0)


class _Model:
    def __init__(self, project: Project, grades: Mapping[str, float]) -> None:
        self.project, self.grades = project, grades
        self.file: Any = ifcopenshell.file(schema="IFC4")
        self.new = self.file.create_entity
        self.seen: Counter[str] = Counter()
        self.shared: dict[object, Any] = {}
        self.of_material: dict[tuple[str, str], list[Any]] = defaultdict(list)
        self.model = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-3, self.axes())
        self.body = self.new(
            "IfcGeometricRepresentationSubContext", "Body", "Model", ParentContext=self.model, TargetView="MODEL_VIEW"
        )

    def rooted(self, kind: str, key: str, **attributes: Any) -> Any:
        """Its id follows from what it is, so that it keeps it when the project is built again."""
        name = f"rcdraft/{self.project.name}/{kind}/{key}"
        self.seen[name] += 1
        identity = uuid.uuid5(uuid.NAMESPACE_OID, f"{name}/{self.seen[name]}")
        return self.new(kind, GlobalId=ifcopenshell.guid.compress(identity.hex), **attributes)

    def once(self, kind: str, *values: Any) -> Any:
        """An entity that is shared by all who ask for the same."""
        key = (kind, *(value.id() if hasattr(value, "id") else value for value in values))
        if key not in self.shared:
            self.shared[key] = self.new(kind, *values)
        return self.shared[key]

    def axes(self, z: float = 0.0) -> Any:
        return self.once("IfcAxis2Placement3D", self.once("IfcCartesianPoint", _rounded((0, 0, z))))

    def shape(self, kind: str, items: Sequence[Any]) -> Any:
        return self.new("IfcShapeRepresentation", self.body, "Body", kind, items)

    def product_shape(self, kind: str, items: Sequence[Any]) -> Any:
        return self.new("IfcProductDefinitionShape", None, None, [self.shape(kind, items)])

    def prism(self, solid: Solid) -> Any:
        corners = [self.once("IfcCartesianPoint", _rounded(point)) for point in (*solid.outline, solid.outline[0])]
        profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, self.new("IfcPolyline", corners))
        up = self.once("IfcDirection", (0.0, 0.0, 1.0))
        return self.new("IfcExtrudedAreaSolid", profile, self.axes(solid.z[0]), up, round(solid.z[1] - solid.z[0], 5))

    def faceted(self, solid: Solid) -> Any:
        """By its faces, each with its corners anticlockwise as seen from outside."""
        ring = solid.outline if shapely.LinearRing(solid.outline).is_ccw else solid.outline[::-1]
        corners = [_rounded((*point, solid.z_at(*point)[face])) for face in (0, 1) for point in ring]
        n, points = len(ring), list(dict.fromkeys(corners))
        loops = [range(n)[::-1], range(n, 2 * n), *((i, (i + 1) % n, (i + 1) % n + n, i + n) for i in range(n))]
        indices = (list(dict.fromkeys(points.index(corners[i]) + 1 for i in loop)) for loop in loops)
        faces = [self.new("IfcIndexedPolygonalFace", loop) for loop in indices if len(loop) > 2]
        return self.new("IfcPolygonalFaceSet", self.new("IfcCartesianPointList3D", points), True, faces)

    def swept(self, bars: BarSet) -> Any:
        """One bar that starts at the origin, to be mapped to each of its places."""
        bars = bars.placed(Placement(along(ORIGIN, bars.path[0], -1.0)))
        key = (bars.size, tuple(map(_rounded, bars.path)), bars.bend_diameters)
        if key not in self.shared:
            points, segments = [bars.path[0]], []

            def run(kind: str, *further: Point) -> None:
                if math.dist(points[-1], further[-1]) > _SHORTEST:
                    segments.append(self.new(kind, tuple(range(len(points), len(points) + len(further) + 1))))
                    points.extend(further)

            for bend in (bend for bend in bars.bends if bend.arc > _SHORTEST):
                ahead = along(bend.start, bend.entering, bend.radius * math.sin(bend.turn / 2))
                run("IfcLineIndex", bend.start)
                run("IfcArcIndex", along(ahead, bend.inward, bend.radius * (1 - math.cos(bend.turn / 2))), bend.end)
            run("IfcLineIndex", bars.path[-1])
            listed = self.new("IfcCartesianPointList3D", list(map(_rounded, points)))
            disk = self.new("IfcSweptDiskSolid", self.new("IfcIndexedPolyCurve", listed, segments), bars.size.radius)
            solids = [disk, *(self.heads(bars) if bars.size.headed else ())]
            self.shared[key] = self.new("IfcRepresentationMap", self.axes(), self.shape("AdvancedSweptSolid", solids))
        return self.shared[key]

    def heads(self, stud: BarSet) -> Iterator[Any]:
        across, thickness = stud_head(stud.size)
        for end, other in (stud.path, stud.path[::-1]):
            ends = [_rounded(end), _rounded(along(end, direction(end, other), thickness))]
            line = self.new("IfcIndexedPolyCurve", self.new("IfcCartesianPointList3D", ends))
            yield self.new("IfcSweptDiskSolid", line, round(across / 2, 5))

    def describe(self, element: Any, definition: Any) -> None:
        self.rooted(
            "IfcRelDefinesByProperties",
            element.GlobalId,
            RelatedObjects=[element],
            RelatingPropertyDefinition=definition,
        )

    def bar_set(self, member: Member, bars: BarSet, placement: Any) -> Any:
        source, copies = self.swept(bars), []
        for offset in bars.offsets:
            start = self.once("IfcCartesianPoint", _rounded(along(bars.path[0], offset, 1.0)))
            move = self.new("IfcCartesianTransformationOperator3D", None, None, start)
            copies.append(self.new("IfcMappedItem", source, move))
        element = self.rooted(
            "IfcReinforcingBar",
            f"{member.id}/{bars.mark}",
            Name=bars.mark,
            Description=f"{bars.count}-{bars.size} {bars.role}",
            ObjectType=bars.role,
            ObjectPlacement=placement,
            Representation=self.product_shape("MappedRepresentation", copies),
            Tag=bars.mark,
            NominalDiameter=bars.size.diameter,
            CrossSectionArea=round(bars.size.area, 3),
            BarLength=round(bars.cut_length, 3),
            PredefinedType="MAIN" if bars.role in _MAIN_ROLES else _BAR_TYPES.get(bars.role, "USERDEFINED"),
            BarSurface="PLAIN" if bars.size.headed else "TEXTURED",
        )
        quantities = [
            self.once("IfcQuantityCount", "Count", None, None, bars.count),
            self.once("IfcQuantityLength", "Length", None, None, round(bars.count * bars.cut_length, 3)),
            self.once("IfcQuantityWeight", "Weight", None, None, round(bars.mass, 4)),
        ]
        name = "Qto_ReinforcingElementBaseQuantities"
        self.describe(element, self.rooted("IfcElementQuantity", element.GlobalId, Name=name, Quantities=quantities))
        self.of_material[grade_name(self.grades[bars.mark], self.project.units), "steel"].append(element)
        return element

    def member(self, member: Member, storey: Any) -> list[Any]:
        """The member and its bars, in the project's own coordinates."""

        def placement() -> Any:
            return self.new("IfcLocalPlacement", storey.ObjectPlacement, self.axes(-storey.Elevation))

        solids = [solid for solid in member.cage.solids if solid.own and solid.material == "concrete"]
        slopes = any(solid.slopes for solid in solids)
        prisms = list(map(self.faceted if slopes else self.prism, solids))
        kind, predefined = kinds()[member.kind].ifc_of(member.values.get("type"))
        element = self.rooted(
            kind,
            member.id,
            Name=member.name,
            Description=member.size if member.ok else f"{member.size}: fails its checks, NOT FOR CONSTRUCTION",
            Tag=member.id,
            ObjectPlacement=placement(),
            PredefinedType=predefined,
        )
        if prisms:
            element.Representation = self.product_shape("Tessellation" if slopes else "SweptSolid", prisms)
        self.of_material["Concrete", "concrete"].append(element)
        bars = [self.bar_set(member, bars, placement()) for bars in member.cage.bars]
        if bars:
            self.rooted("IfcRelAssignsToProduct", member.id, RelatedObjects=bars, RelatingProduct=element)
        return [element, *bars]

    def place(self, kind: str, name: str, within: Any, z: float = 0.0) -> Any:
        placement = self.new("IfcLocalPlacement", getattr(within, "ObjectPlacement", None), self.axes(z))
        return self.rooted(kind, name, Name=name, ObjectPlacement=placement, CompositionType="ELEMENT")

    def write(self, members: Sequence[Member]) -> str:
        name = self.project.name
        units = self.new("IfcUnitAssignment", [self.new("IfcSIUnit", None, *unit) for unit in _UNITS])
        root = self.rooted("IfcProject", "", Name=name, RepresentationContexts=[self.model], UnitsInContext=units)
        site = self.place("IfcSite", "Site", root)
        building, storeys = self.place("IfcBuilding", name, site), []
        on: dict[str, list[Member]] = defaultdict(list)
        for member in members:
            on[_storey_of(member)].append(member)
        for level in sorted(on, key=lambda level: _elevation(on[level])):
            z = round(float(_elevation(on[level])), 5)
            storey = self.place("IfcBuildingStorey", level, building, z)
            storey.Elevation = z
            storeys.append(storey)
            elements = [element for member in on[level] for element in self.member(member, storey)]
            self.rooted("IfcRelContainedInSpatialStructure", level, RelatedElements=elements, RelatingStructure=storey)
        for whole, parts in ((root, [site]), (site, [building]), (building, storeys)):
            self.rooted("IfcRelAggregates", whole.GlobalId, RelatingObject=whole, RelatedObjects=parts)
        for (material, category), elements in self.of_material.items():
            made_of = self.new("IfcMaterial", material, None, category)
            self.rooted("IfcRelAssociatesMaterial", material, RelatedObjects=elements, RelatingMaterial=made_of)
        header = self.file.header
        header.file_description.description = ("ViewDefinition [DesignTransferView]",)
        header.file_name.name, header.file_name.time_stamp = f"{self.project.stem}.ifc", "2000-01-01T00:00:00"
        header.file_name.originating_system = f"rcdraft {VERSION}"
        return str(self.file.to_string())


def model_ifc(project: Project, members: Sequence[Member], grades: Mapping[str, float]) -> bytes:
    return _Model(project, grades).write(members).encode()
