"""The landing beams of a stair and their hangers, detailed round the bars of the frame, and named."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

import shapely

from rcdraft.building.joints import steel_in_the_way
from rcdraft.building.stairs.hanger import Hanger, hanger_cages
from rcdraft.building.stairs.hanger_checks import verify_hanger
from rcdraft.building.stairs.hanger_view import HangerViews
from rcdraft.building.stairs.landing_beam import LandingBeam
from rcdraft.building.stairs.layout import LaidStair
from rcdraft.building.stairs.loads import hanger_weight
from rcdraft.building.stairs.nearby import bars_in, undone
from rcdraft.cage.model import Cage, Placement, box
from rcdraft.cage.placed_steel import PlacedSteel
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.sheets.subjects import Drawable
from rcdraft.members.beam.actions import analyse_beam
from rcdraft.members.beam.checks.inspection import verify_beam
from rcdraft.members.beam.solve.alone import beam_member
from rcdraft.members.beam.solve.search import SolvedBeam, best_beam, last_resort
from rcdraft.members.beam.views.beam import BeamViews
from rcdraft.members.common.naming import places_caption, type_names
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.flexural.problem.joints import OtherSteel
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.sized_floor import SizedFloor

_HOOKS_REACH = 450.0


class Supports:
    """`frame` has the building's beams and columns. `beam_names` are by level."""

    def __init__(self, laid: LaidStair, sized: Sequence[SizedFloor], frame: Sequence[Member], taken: set[str]) -> None:
        self.laid, self.sized, self.taken, self.frame = laid, sized, taken, frame
        self.floors, self.table, self.units = [one.floor for one in sized], laid.stair.table, laid.stair.materials.units
        self.members, self.drawables, self.beam_names = list[Member](), list[Drawable](), dict[int, str]()

    def _among(self, beams: Sequence[LandingBeam]) -> OtherSteel:
        """What any of them meets in its columns."""
        beam, steel, inset = beams[0].beam, PlacedSteel(), beams[0].beam.problem.cover - 1
        points = [self.floors[0].grid.name(node) for node in beams[0].nodes]
        steel.add([bars for member in self.frame if member.at in points for bars in member.cage.bars])
        low = beam.line.end(0) + inset, inset - beam.b / 2, inset
        high = beam.line.end(1) - inset, beam.b / 2 - inset, beam.h - inset
        return steel_in_the_way((steel.within(one.placement, low, high) for one in beams), low, high, {})

    def _solved_beams(self, beams: Sequence[LandingBeam]) -> Iterator[tuple[LandingBeam, SolvedBeam]]:
        """Each takes the bars of the heaviest that has its shape, if it passes with them."""
        shapes: dict[object, list[LandingBeam]] = {}
        for one in beams:
            supports = tuple((support.kind, support.x, support.width) for support in one.beam.line.supports)
            shapes.setdefault((one.beam.b, one.beam.h, supports), []).append(one)
        for alike in shapes.values():
            heaviest = max(alike, key=lambda one: one.beam.line.spans[0].service_load)
            leader = best_beam(replace(heaviest.beam.problem, other_steel=self._among(alike)))
            for one in alike:
                beam = replace(one.beam, problem=replace(one.beam.problem, other_steel=self._among([one])))
                actions = analyse_beam(beam)
                verdict = verify_beam(beam, actions, leader.cage) if leader.design else leader.verdict
                shared = replace(leader, beam=beam, actions=actions, verdict=verdict)
                yield one, last_resort(best_beam(beam.problem)) if verdict.failures else shared

    def landing_beams(self, beams: Sequence[LandingBeam]) -> None:
        types: dict[object, list[tuple[LandingBeam, SolvedBeam]]] = {}
        for landing, solved in self._solved_beams(beams):
            types.setdefault((solved.cage.solids[0], solved.cage.bars), []).append((landing, solved))
        names = type_names([f"{self.table.name}-LB"] * len(types), self.taken)
        for name, alike in zip(names, types.values(), strict=True):
            cage, at = marked(alike[0][1].cage, name), self.laid.well.place(self.floors[0], far=True)
            for landing, solved in alike:
                beam = replace(solved.beam, problem=replace(solved.beam.problem, name=name))
                member, level = beam_member(replace(solved, beam=beam, cage=cage)), self.floors[landing.level].name
                # Its columns are given the moment of ends that are not pinned.
                member = replace(member, notices=tuple(one for one in member.notices if one.id != "pinned-end"))
                own = Cage(cage.solids[:1], cage.bars).placed(landing.placement)
                self.members.append(
                    replace(
                        member, id=f"{name} on {at}, {level}", level=level, at=at, cage=own,
                        placement=landing.placement, yield_strengths=(beam.materials.fy, beam.materials.fyt),
                    )
                )  # fmt: skip
                self.beam_names[landing.level] = name
            tops = ", ".join(level_text(self.units, landing.top) for landing, _ in alike)
            caption = f"{len(alike)} thus: on {at}, at the half landings of {self.table.name}. Top at {tops}."
            hung = (
                self.floors[0].grid.name(n)
                for n, hold in zip(landing.nodes, landing.holds, strict=True)
                if hold == "hanger"
            )
            caption += "".join(f" At {point} it hangs from the floor above: see the hanger." for point in hung)
            self.drawables.append(BeamViews(beam, cage, caption))

    def _hanger(self, landing: LandingBeam, side: int) -> tuple[Hanger, Cage, Verdict, Placement]:
        beam, floor, node = landing.beam, self.floors[landing.level], landing.nodes[side]
        support, sized = beam.line.supports[side], self.sized[landing.level]
        placement = replace(landing.placement, shift=landing.placement.point((support.x, 0.0, 0.0)))
        top, runs = floor.z - placement.shift[2], [run for axis in AXES for run in floor.beams_at(node, axis)]
        # Of beams that meet there, the shallowest has the soffit that the post must reach.
        soffit, half = top - min(sized.beams[run][1] for run in runs), support.width / 2
        post = box((-half, half), (-beam.b / 2, beam.b / 2), (beam.h, soffit))
        beams = (m for m in (*self.frame, *self.members) if m.kind == "beam" and m.level == floor.name)
        cages = [reduce(Cage.placed, undone([placement]), member.cage) for member in beams]
        near = Cage((box((-_HOOKS_REACH, _HOOKS_REACH), (-_HOOKS_REACH, _HOOKS_REACH), (0.0, top)),))
        around = tuple(
            s for cage in cages for s in cage.solids if shapely.Polygon(s.outline).distance(shapely.Point(0, 0)) < half
        )
        others = list(bars_in(near, (bars for cage in cages for bars in cage.bars)))
        dead, live = landing.reaction(side)
        dead += hanger_weight(landing, floor, side)
        hanger = Hanger(beam.materials, self.laid.stair.practice, beam.problem.cover, post, around, top, dead, live)
        tried = []
        for cage in hanger_cages(hanger, others, inward(side)):
            tried.append((hanger, cage, verify_hanger(hanger, cage, others), placement))
            if not tried[-1][2].failures:
                return tried[-1]
        return tried[0]

    def hangers(self, beams: Sequence[LandingBeam]) -> None:
        types: dict[object, list[tuple[str, str, Hanger, Cage, Verdict, Placement]]] = {}
        for landing, side in ((one, side) for one in beams for side in SIDES if one.holds[side] == "hanger"):
            floor, solved = self.floors[landing.level], self._hanger(landing, side)
            key = solved[0].post, solved[1].bars
            types.setdefault(key, []).append((floor.name, floor.grid.name(landing.nodes[side]), *solved))
        for name, alike in zip(
            type_names([f"{self.table.name}-H"] * len(types), self.taken), types.values(), strict=True
        ):
            for level, at, hanger, cage, verdict, placement in alike:
                cage, m = marked(cage, name), hanger.materials
                size = " x ".join(self.units.size(high - low) for low, high in map(hanger.post.extent, (0, 1)))
                own, bars = Cage((hanger.post,), cage.bars).placed(placement), f"4-{cage.bars[0].size}, as a hanger"
                self.members.append(
                    Member(
                        f"{name} at {at}, {level}", name, "column", size, bars, own, {"Tu": hanger.Tu},
                        verdict.sections, verdict.checks, level=level, at=at, steps=verdict.steps,
                        yield_strengths=(m.fy, m.fyt),
                    )
                )  # fmt: skip
            caption = places_caption("at", [one[:2] for one in alike], len(self.floors))
            self.drawables.append(HangerViews(name, hanger, cage, caption))
