"use strict";
// The straight pieces of bar and the edges of concrete that lie in a member, or in a box round a joint.

function clipped(a, b, [low, high]) {
  let start = 0, end = 1;
  for (const axis of [0, 1, 2]) {
    const run = b[axis] - a[axis];
    if (!run && (a[axis] < low[axis] || a[axis] > high[axis])) return null;
    if (!run) continue;
    const shares = [(low[axis] - a[axis]) / run, (high[axis] - a[axis]) / run];
    start = Math.max(start, Math.min(...shares));
    end = Math.min(end, Math.max(...shares));
  }
  return start < end ? [between(a, b, start), between(a, b, end)] : null;
}

function* edgesOf({ outline, z, slopes = [[0, 0], [0, 0]] }) {
  const [x0, y0] = outline[0];
  const on = (face, [x, y]) => [x, y, z[face] + slopes[face][0] * (x - x0) + slopes[face][1] * (y - y0)];
  for (const [index, corner] of outline.entries()) {
    const next = outline[(index + 1) % outline.length];
    for (const face of [0, 1]) yield [on(face, corner), on(face, next)];
    if (index % Math.ceil(outline.length / 8) === 0) yield [on(0, corner), on(1, corner)];
  }
}

function piecesOf(scene, members, box) {
  const MOST_PIECES = 20000;
  const pieces = [], edges = [];
  const within = (a, b) => (box ? clipped(a, b, box) : [a, b]);
  for (const member of members) {
    const { solids, bars } = scene.shapes[member.shape], origin = member.box[0];
    for (const solid of solids) {
      for (const [a, b] of edgesOf(solid)) {
        const ends = within(plus(a, origin), plus(b, origin));
        if (ends) edges.push({ ends, own: solid.own });
      }
    }
    for (const set of bars) {
      for (const offset of set.offsets) {
        const shift = plus(offset, origin), line = set.line.map((point) => plus(point, shift));
        for (let index = 1; index < line.length; index++) {
          const ends = within(line[index - 1], line[index]);
          if (ends) pieces.push({ ends, set, kind: member.kind });
        }
      }
    }
  }
  // Pieces are painted from back to front, which is right only where they are short.
  const lengthOf = ({ ends: [a, b] }) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  const longest = Math.max(60, pieces.reduce((sum, piece) => sum + lengthOf(piece), 0) / MOST_PIECES);
  const short = pieces.flatMap((piece) => {
    const count = Math.ceil(lengthOf(piece) / longest), at = (index) => between(...piece.ends, index / count);
    return Array.from({ length: count }, (_, index) => ({ ...piece, ends: [at(index), at(index + 1)] }));
  });
  return { pieces: short, edges };
}

function membersNear(scene, [low, high]) {
  const BARS_PROJECT = 2000;
  const overlaps = ([from, to]) => from.every((_, i) => from[i] - BARS_PROJECT < high[i] && low[i] < to[i] + BARS_PROJECT);
  return scene.members.filter((member) => overlaps(member.box));
}
