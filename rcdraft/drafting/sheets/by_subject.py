"""A building's views onto as few sheets as will keep its subjects apart, and each view with its sections."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import accumulate, groupby
from typing import Literal

from rcdraft.drafting.captions import whole_of
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.sheets.packing import GAP, Slot, corner_for, size_of

Block = list[Slot]  # views that are moved as one
Piece = list[list[Block]]  # blocks that belong on one sheet, each with the shapes that it may take
Order = Literal["in rows", "downwards", "sheet by sheet", "any"]  # how strictly blocks follow
Thrift = Literal["none", "but floors", "all"]  # which subjects may start among the views of the one before

_ORDERS: tuple[Order, ...] = "in rows", "downwards", "sheet by sheet", "any"
_SMALL = 0.25  # of the sheet's width: views up to this are set out in a grid
_SHALLOW = 0.5  # of the sheet's height: wide views up to this are stacked
_SNAP = 45.0  # how far a block moves to line up with another
_MOSTLY_EMPTY, _BARE = 0.5, 0.28
SHORT_SET = 9  # sheets: up to so many, none is saved by parting a floor
_PREFERENCES: tuple[Callable[[XY], XY], ...] = (
    lambda size: (round(math.prod(size)), size[1]),
    lambda size: (round(size[1]), size[0]),
    lambda size: (round(size[0]), size[1]),
)


def _grid(views: Sequence[View], abreast: int, left: float, top: float) -> Block:
    """Centred in their columns, with their titles level."""
    rows = [views[start : start + abreast] for start in range(0, len(views), abreast)]
    widths = [max(view.width for view in views[column::abreast]) for column in range(abreast)]
    lefts, slots = list(accumulate((width + GAP for width in widths), initial=left)), list[Slot]()
    for row in rows:
        title = top + max(view.height - view.under_title for view in row)
        for view, x, width in zip(row, lefts, widths, strict=False):
            slots.append(Slot(view, x + (width - view.width) / 2, title + view.under_title - view.height))
        top = size_of(slots)[1] + GAP
    return slots


def _stacked(views: Sequence[View]) -> Block:
    """One under another: with their origins in line, as a plan and its section are, if that takes little more width."""
    tops = accumulate((view.height + GAP for view in views), initial=0.0)
    left, right = min(view.bounds[0] for view in views), max(view.bounds[2] for view in views)
    in_line = len({view.scale for view in views}) == 1 and right - left <= 1.1 * max(view.width for view in views)
    return [Slot(view, (view.bounds[0] - left) * in_line, top) for view, top in zip(views, tops, strict=False)]


def _shapes(leading: Block, rest: Sequence[View]) -> Iterator[Block]:
    """The rest stand beside the leading views, or under them."""
    width, height = size_of(leading)
    for abreast in range(1, len(rest) + 1):
        for corner in ((width + GAP, 0.0), (0.0, height + GAP)):
            yield [*leading, *_grid(rest, abreast, *corner)]


def _fitting(shapes: Iterable[Block], room: XY) -> list[Block]:
    return [shape for shape in shapes if corner_for(size_of(shape), [], room, 0.0)]


def _one_by_one(views: Sequence[View], room: XY) -> Iterator[list[Block]]:
    """But the parts of an elevation or section stay together and in order, if one sheet holds them."""
    for _, run in groupby(views, lambda view: whole_of(view.title) or view):
        parts = list(run)
        is_strip = len(parts) > 1 and all(part.height <= _SMALL * room[1] for part in parts)
        if is_strip and (shapes := _fitting((_stacked(parts), _grid(parts, len(parts), 0.0, 0.0)), room)):
            yield shapes
        else:
            yield from ([[Slot(part, 0.0, 0.0)]] for part in parts)


def _pieces(views: Sequence[View], room: XY) -> Iterator[Piece]:
    for _, run in groupby(views, lambda view: view.family if view.to_scale else view):
        own = list(run)
        wide = max(index + 1 for index, view in enumerate(own) if not index or view.width > _SMALL * room[0])
        leading = _stacked(own[:wide])
        # A long footing's plans and section stand one over another.
        is_one_block = wide == 1 or size_of(leading)[1] <= _SHALLOW * room[1]
        shapes = _fitting(_shapes(leading, own[wide:]), room) if is_one_block else []
        yield [shapes] if shapes else list(_one_by_one(own, room))


@dataclass(frozen=True)
class _Page:
    room: XY
    slots: tuple[Slot, ...] = ()
    taken: tuple[Bounds, ...] = ()
    row: float = 0.0  # the top of the row that is being filled
    blocks: tuple[Block, ...] = field(default=(), compare=False)

    @property
    def filled(self) -> float:
        return sum(slot.view.width * slot.view.height for slot in self.slots) / math.prod(self.room)

    @property
    def fenced(self) -> _Page:
        """With no room left among its views, so that the next subject stands apart from them."""
        return _Page(self.room, self.slots, ((0.0, 0.0, *size_of(self.slots)),), blocks=self.blocks)

    def _lined_up(self, corner: XY, size: XY) -> XY:
        lefts, tops = (
            sorted({box[axis] for box in self.taken if corner[axis] <= box[axis] <= corner[axis] + _SNAP})
            for axis in (0, 1)
        )
        for left, top in ((x, y) for y in (*tops, corner[1]) for x in (*lefts, corner[0])):
            right, bottom, gap = left + size[0], top + size[1], GAP - 1e-6
            clear = (
                x0 >= right + gap or left >= x1 + gap or y0 >= bottom + gap or top >= y1 + gap
                for x0, y0, x1, y1 in self.taken
            )
            if right <= self.room[0] and bottom <= self.room[1] and all(clear):
                return left, top
        return corner

    def _next_in_rows(self, size: XY) -> XY | None:
        """Under the last block if the row is tall enough; else beside it; else at the start of a new row."""
        row = [box for box in self.taken if box[1] >= self.row - 1e-6]
        right, foot = (max((box[edge] + GAP for box in row), default=0.0) for edge in (2, 3))
        under = [(box[0], box[3] + GAP) for box in row[-1:] if box[3] + 2 * GAP + size[1] <= foot]
        lefts = sorted(box[0] for box in self.taken if right <= box[0] <= right + _SNAP)
        places = *under, *((left, self.row) for left in (*lefts, right)), (0.0, foot)
        return next((at for at in places if all(at[a] + size[a] <= self.room[a] + 1e-6 for a in (0, 1))), None)

    def at(self, block: Block, corner: XY) -> _Page:
        (left, top), (width, height) = corner, size_of(block)
        moved = (Slot(slot.view, left + slot.left, top + slot.top) for slot in block)
        row = top if all(box[3] <= top for box in self.taken) else self.row
        taken = *self.taken, (left, top, left + width, top + height)
        return _Page(self.room, (*self.slots, *moved), taken, row, (*self.blocks, block))

    def _corner(self, size: XY, order: Order, not_above: float) -> XY | None:
        if order == "in rows":
            return self._next_in_rows(size)
        corner = corner_for(size, self.taken, self.room, not_above)
        return corner and self._lined_up(corner, size)

    def holding(self, piece: Piece, order: Order) -> _Page | None:
        page, not_above = self, self.taken[-1][1] if self.taken and order == "downwards" else 0.0
        for shapes in piece:
            for block in shapes:
                if corner := page._corner(size_of(block), order, not_above):
                    page = page.at(block, corner)
                    break
            else:
                return None
        return page


def _continued(first: _Page, pieces: Sequence[Piece], order: Order) -> list[_Page]:
    """In `any` order, a piece takes the first sheet that has room for it.

    The parts of one that is too large for a sheet never go back before the sheet of its first, nor does any
    piece before the first of all.
    """
    pages, blank, waiting = [first], _Page(first.room), list(pieces)
    earliest, lead = 0, pieces[0]
    while waiting:
        piece = waiting.pop(0)
        for index in range(earliest if order == "any" else len(pages) - 1, len(pages)):
            if page := pages[index].holding(piece, order):
                pages[index] = page
                break
        else:
            if not (page := blank.holding(piece, order)) and len(piece) > 1:
                waiting[:0] = [[shapes] for shapes in piece]
                lead = waiting[0]
                continue
            index = len(pages)
            pages.append(page or blank.at(piece[0][0], (0.0, 0.0)))
        if piece is lead:
            earliest = index
    return [page for page in pages if page.slots]


def _best(first: _Page, pieces: Sequence[Piece]) -> list[_Page]:
    """The fewest sheets; then the strictest order; then with most room left at the foot of the last."""
    ways = []
    # The parts of a long table are read one after another.
    orders = _ORDERS if any(piece[0][0][0].view.to_scale for piece in pieces) else _ORDERS[:2]
    rankings: list[list[Piece]] = []
    for preference in _PREFERENCES:
        ranked = [[sorted(shapes, key=lambda block: preference(size_of(block))) for shapes in p] for p in pieces]
        rankings += [ranked] * (ranked not in rankings)
    for laxness, order in enumerate(orders):
        for ranked in rankings:
            pages = _continued(first, ranked, order)
            ways.append(((len(pages), laxness, size_of(pages[-1].slots)[::-1]), pages))
        if any(len(pages) == 1 for _, pages in ways):
            break
    return min(ways, key=lambda way: way[0])[1]


def bare_sheets(pages: Sequence[Sequence[Slot]], room: XY) -> int:
    return sum(_Page(room, tuple(slots)).filled < _BARE for slots in pages)


class _Subject:
    """Its pieces, and how they go on from each page that has been tried."""

    def __init__(self, groups: Sequence[Sequence[View]], room: XY) -> None:
        self.pieces = [piece for views in groups for piece in _pieces(views, room)]
        self.after = cache(partial(_best, pieces=self.pieces))


Packings = dict[object, _Subject]


def _paged(subjects: Sequence[_Subject], room: XY, thrift: Thrift) -> list[_Page]:
    pages, was_floor = list[_Page](), False
    for subject in (one for one in subjects if one.pieces):
        alone, is_floor = subject.after(_Page(room)), subject.pieces[0][0][0][0].view.kind == "framing plan"
        is_bare = bool(pages) and pages[-1].filled < _BARE
        thrifty = thrift == "all" or (not is_floor and (is_bare or thrift == "but floors"))
        for last in (pages[-1].fenced, pages[-1])[: 1 + thrifty] if pages and (thrifty or len(alone) == 1) else ():
            shared = subject.after(last)
            saves = len(shared) <= len(alone) and last.filled < _MOSTLY_EMPTY
            fills = len(shared) == len(alone) + 1 and last.filled < _BARE <= shared[0].filled
            if len(shared) == 1 or (thrifty and (saves or fills)):
                pages[-1:] = shared
                break
        else:
            # What is left over from one floor may find gaps on the next one's sheet.
            left = [[block] for block in sorted(pages[-1].blocks, key=size_of, reverse=True)] if is_bare else []
            if left and was_floor and is_floor and thrifty and (both := alone[0].holding(left, "any")):
                pages[-1:] = both, *alone[1:]
            else:
                pages += alone
        was_floor = is_floor
    return pages


def packed_by_subject(
    subjects: Sequence[Sequence[Sequence[View]]], room: XY, known: Packings | None = None
) -> list[list[Slot]]:
    """Each subject is its drawables' views. It joins the sheet before it if it fits there whole.

    Otherwise it starts a new one, unless the last is bare or that saves one. A floor does so only in a long set.
    What is worked out is added to `known`, for the next packing of nearly the same views.
    """
    known, own = {} if known is None else known, list[_Subject]()
    for groups in subjects:
        if (key := (room, *map(tuple, groups))) not in known:
            known[key] = _Subject(groups, room)
        own.append(known[key])
    pages = min(_paged(own, room, "none"), _paged(own, room, "but floors"), key=len)
    if len(pages) > SHORT_SET:
        pages = min(pages, _paged(own, room, "all"), key=len)
    return [list(page.slots) for page in pages]
