"use strict";
// What is said of the mark or the check in hand.

function shapeSketch({ points, ring }) {
  const WIDTH = 270, HEIGHT = 56, svg = svgElement("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true });
  if (ring) {
    svg.append(svgElement("circle", { cx: WIDTH / 2, cy: HEIGHT / 2, r: HEIGHT / 2 - 2 }));
    return svg;
  }
  // Not to scale: a long bar is shortened so that its hooks can be seen.
  let [x, y] = [0, 0];
  const long = Math.max(...points.map(([at]) => Math.abs(at))) > 5 * Math.max(...points.map(([, at]) => Math.abs(at)));
  const corners = points.map((point, index) => {
    const [dx, dy] = index ? [point[0] - points[index - 1][0], point[1] - points[index - 1][1]] : [0, 0];
    const shrink = long ? (Math.hypot(dx, dy) || 1) ** -0.45 : 1;
    x += dx * shrink;
    y += dy * shrink;
    return [x, y];
  });
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const size = (values) => Math.max(...values) - Math.min(...values), middle = (values) => Math.min(...values) + size(values) / 2;
  const scale = Math.min((WIDTH - 6) / size(xs), (HEIGHT - 6) / size(ys));
  const placed = corners.map(([a, b]) => [WIDTH / 2 + (a - middle(xs)) * scale, HEIGHT / 2 + (b - middle(ys)) * scale]);
  svg.append(svgElement("polyline", { points: placed.join(" ") }));
  return svg;
}

const finding = ({ clause, message, ok }) =>
  element("p", { className: `finding ${ok ? "" : "fail"}` }, element("b", {}, `${ok ? "" : "Fails "}${/^(ASCE|UBC)/.test(clause) ? "" : "ACI "}${clause}: `), message);

const facts = (pairs) =>
  element("dl", {}, ...pairs.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, String(value))]));

function describeMark(mark, { sheets, unit }, goTo) {
  const count = mark.members > 1 ? `${mark.count}, in ${mark.members} members` : mark.count;
  const viewButton = ({ title, place }) => element("button", { onclick: () => goTo(place) }, `${sheets[place[0]].number}: ${title}`);
  return [
    element("h2", {}, mark.label),
    facts([["Size", `${mark.size}, ${mark.role}`], ["Bars", count], ["Shape", mark.shape], ["Legs", mark.legs + unit], ["Cut length", mark.length + unit]]),
    shapeSketch(mark),
    ...(mark.top.length ? [element("p", {}, "From above:"), shapeSketch({ points: mark.top })] : []),
    ...(mark.members > 1 ? [element("small", {}, `As in ${mark.owner}, the nearest to failing:`)] : []),
    ...mark.reasons.flatMap(({ heading, text, checks }) => [element("h3", {}, heading), element("p", {}, text), ...checks.map(finding)]),
    element("h3", {}, "Shown in"),
    ...mark.views.map(viewButton),
  ];
}

function describeCheck(check, showCalculation) {
  return [
    element("h2", {}, `${check.member}: ${check.id}`),
    finding(check),
    facts([["Where", check.where], ["Ratio", check.ratio]]),
    element("button", { onclick: showCalculation }, "Show it in the calculations"),
  ];
}

function inspect(contents) {
  byId("inspector").hidden = !contents;
  byId("inspector").lastElementChild.replaceChildren(...contents ?? []);
}
