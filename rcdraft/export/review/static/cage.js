"use strict";
// The cage on a canvas: a member or a joint, in parallel projection, painted from back to front.

const ROLE_COLOURS = {
  bottom: [11, 92, 173], top: [194, 87, 12], bent: [122, 63, 196], skin: [0, 128, 128], stirrup: [70, 125, 60],
  tie: [70, 125, 60], spacer: [110, 110, 110], vertical: [40, 50, 75], dowel: [150, 110, 0],
  shrinkage: [0, 128, 128], supporting: [110, 110, 110], corner: [122, 63, 196], distribution: [150, 100, 40],
  torsion: [0, 128, 128], trimmer: [176, 30, 90], starter: [150, 110, 0], edge: [70, 125, 60], stud: [70, 125, 60],
  horizontal: [200, 90, 20],
};
const LIT_COLOUR = [230, 0, 126], WHITE = [255, 255, 255];
const FIRST_CAMERA = { yaw: -0.6, pitch: 0.45, zoom: 1, x: 0, y: 0 };

class CageViewer {
  // `subject` is "member " or "joint " and then its name.
  subject = null;
  camera = { ...FIRST_CAMERA };
  hiddenRoles = new Set();
  mark = null;

  constructor({ picked, chosen }) {
    Object.assign(this, { picked, canvas: byId("orbit"), choice: byId("cage-choice") });
    this.choice.onchange = () => chosen(this.choice.value);
    listenForGestures(this.canvas, this);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  // The joints of the member in hand are listed first.
  async show(memberId, subject) {
    const scene = await (this.scene ??= pageData("scene"));
    const group = (label, kind, names) =>
      names.length ? [element("optgroup", { label }, ...names.map((name) => new Option(name, `${kind} ${name}`)))] : [];
    const joints = (own) => scene.joints.filter((joint) => joint.members.includes(memberId) === own).map(({ label }) => label);
    this.choice.replaceChildren(
      ...group(`Joints of ${memberId}`, "joint", joints(true)),
      ...group("Members", "member", scene.members.map(({ id }) => id)),
      ...group("Other joints", "joint", joints(false)),
    );
    const joint = scene.joints.find(({ label }) => `joint ${label}` === subject);
    subject = this.choice.value = joint ? subject : `member ${memberId}`;
    if (subject !== this.subject) this.camera = { ...this.camera, zoom: 1, x: 0, y: 0 };
    const members = joint ? membersNear(scene, joint.box) : scene.members.filter(({ id }) => id === memberId);
    Object.assign(this, { subject, box: (joint ?? members[0]).box }, piecesOf(scene, members, joint?.box));
    this.listRoles();
    this.paint();
  }

  // Bars are turned off by their role and, at a joint, by their kind of member.
  listRoles() {
    const roles = new Set(this.pieces.map(({ set }) => set.role)), kinds = new Set(this.pieces.map(({ kind }) => kind));
    this.toggles = new Set([...roles, ...(kinds.size > 1 ? kinds : [])]);
    byId("cage-roles").replaceChildren(...[...this.toggles].map((name) => {
      const label = checkbox(name, !this.hiddenRoles.has(name), (on) => {
        this.hiddenRoles[on ? "delete" : "add"](name);
        this.draw();
      });
      if (roles.has(name)) label.style.color = `rgb(${ROLE_COLOURS[name]})`;
      return label;
    }));
  }

  get visible() {
    const off = (name) => this.hiddenRoles.has(name) && this.toggles.has(name);
    return this.pieces.filter(({ set, kind }) => !off(set.role) && !off(kind));
  }

  light(mark) {
    this.mark = mark;
    this.draw();
  }

  // From millimetres to pixels about the centre, with depth from -1 (near) to 1 (far).
  projection() {
    const { yaw, pitch, zoom, x, y } = this.camera, [low, high] = this.box, centre = between(low, high, 0.5);
    const half = high.map((value, axis) => value - centre[axis]);
    const axesOf = (yaw, pitch) => {
      const [c, s, cp, sp] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
      return [[c, -s, 0], [-s * sp, -c * sp, -cp], [s * cp, c * cp, -sp]];
    };
    const reach = (axis) => axis.reduce((sum, value, i) => sum + Math.abs(value) * half[i], 1);
    const [across, down, away] = axesOf(yaw, pitch), first = axesOf(FIRST_CAMERA.yaw, FIRST_CAMERA.pitch);
    const scale = 0.45 * zoom * Math.min(this.canvas.clientWidth / reach(first[0]), this.canvas.clientHeight / reach(first[1]));
    const along = (axis, p) => axis[0] * (p[0] - centre[0]) + axis[1] * (p[1] - centre[1]) + axis[2] * (p[2] - centre[2]);
    const depth = reach(away);
    return { scale, project: (p) => [x + along(across, p) * scale, y + along(down, p) * scale, along(away, p) / depth] };
  }

  draw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.paint();
    });
  }

  paint() {
    const BANDS = 60, { canvas } = this, { clientWidth: width, clientHeight: height } = canvas;
    if (!this.pieces || !width) return;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const pen = canvas.getContext("2d"), { scale, project } = this.projection();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(width / 2, height / 2);
    pen.lineCap = "round";
    const stroke = (lines, strokeStyle, lineWidth) => {
      Object.assign(pen, { strokeStyle, lineWidth }).beginPath();
      for (const [a, b] of lines) {
        pen.moveTo(a[0], a[1]);
        pen.lineTo(b[0], b[1]);
      }
      pen.stroke();
    };
    for (const own of [false, true]) {
      stroke(this.edges.filter((edge) => edge.own === own).map(({ ends }) => ends.map(project)), own ? "#8792a2" : "#d5dae1", 1);
    }
    // Each band of depth is one stroke for each set of bars, and fades with distance.
    const bands = Array.from({ length: BANDS }, () => new Map());
    for (const { ends, set } of this.visible) {
      const line = ends.map(project), depth = (line[0][2] + line[1][2]) / 2;
      const band = bands[clamp(Math.floor((1 - depth) / 2 * BANDS), 0, BANDS - 1)];
      if (!band.has(set)) band.set(set, []);
      band.get(set).push(line);
    }
    const anyLit = this.pieces.some(({ set }) => set.mark === this.mark);
    bands.forEach((band, nearness) => {
      for (const [set, lines] of band) {
        const lit = set.mark === this.mark, fade = 0.5 * (1 - nearness / BANDS) + (anyLit ? 0.3 : 0);
        const colour = lit ? LIT_COLOUR : between(ROLE_COLOURS[set.role], WHITE, fade).map(Math.round);
        stroke(lines, `rgb(${colour})`, Math.max(lit ? 2 : 0.8, set.diameter * scale));
      }
    });
  }

  drag(dx, dy, sliding) {
    const { yaw, pitch, x, y } = this.camera, QUARTER = Math.PI / 2;
    const moved = sliding ? { x: x + dx, y: y + dy } : { yaw: yaw + dx / 200, pitch: clamp(pitch + dy / 200, -QUARTER, QUARTER) };
    Object.assign(this.camera, moved);
    this.draw();
  }

  zoom(factor, atX, atY) {
    const { zoom, x, y } = this.camera, grown = clamp(zoom * factor, 0.3, 200) / zoom;
    Object.assign(this.camera, { zoom: zoom * grown, x: atX + (x - atX) * grown, y: atY + (y - atY) * grown });
    this.draw();
  }

  fit() {
    this.camera = { ...FIRST_CAMERA };
    this.draw();
  }

  // The nearest bar under the pointer, or else the closest within reach.
  tap(x, y, reach) {
    const { scale, project } = this.projection();
    let mark = null, best = reach;
    for (const { ends, set } of this.visible) {
      const [a, b] = ends.map(project), miss = distanceToSegment(x, y, a[0], a[1], b[0], b[1]) - set.diameter * scale / 2;
      const rank = miss > 0 ? miss : a[2] - 10; // any hit comes before any miss
      if (rank < best) [mark, best] = [set.mark, rank];
    }
    this.picked(mark);
  }

  get state() {
    return { subject: this.subject, camera: this.camera, hiddenRoles: [...this.hiddenRoles] };
  }

  restore({ subject, camera, hiddenRoles }) {
    Object.assign(this, { subject, camera, hiddenRoles: new Set(hiddenRoles) });
  }
}
