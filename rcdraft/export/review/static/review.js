"use strict";
// The page as a whole: its tab, the member, mark and check in hand, and keeping all that across a reload.

class Review {
  tab = "sheets";
  mark = null;
  check = null;

  constructor(index) {
    this.index = index;
    this.members = new Map(index.members.map((member) => [member.id, member]));
    this.marks = new Map(index.marks.map((mark) => [mark.mark, mark]));
    this.member = document.querySelector("[data-member]").dataset.member;
    this.tabs = [...document.querySelectorAll("[role=tab]")];
    const picked = (mark) => this.select({ mark }), shown = () => this.light();
    this.sheets = new SheetViewer(index.sheets, { picked, shown });
    this.records = new Records({ chosen: (id) => this.choose(id), shown });
    this.cage = new CageViewer({
      picked,
      chosen: (subject) => (subject.startsWith("member ") ? this.choose(subject.slice("member ".length)) : this.cage.show(this.member, subject)),
    });
    listenForSearch(index, { memberFound: (id) => this.choose(id), markFound: (mark) => this.findMark(mark) });
    document.addEventListener("click", (event) => this.clicked(event.target));
    document.addEventListener("keydown", (event) => this.pressed(event));
  }

  clicked(target) {
    const found = (selector) => target.closest(selector)?.dataset;
    if (found("[role=tab]")) this.open(found("[role=tab]").tab);
    else if (found("[data-member]")) this.choose(found("[data-member]").member);
    else if (found("[data-check]")) this.findCheck(checkOf(found("[data-check]").check));
    else if (found(".document [data-mark]")) this.select({ mark: found("[data-mark]").mark });
    else if (found(".elevation")) this.goTo(JSON.parse(found(".elevation").view));
    else if (found("#inspector-close")) this.select({});
    else if (found("#menu")) this.drawer(!byId("members").matches(".open"));
    if (!target.closest("#layers")) byId("layers").open = false;
  }

  pressed(event) {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key], at = this.tabs.indexOf(event.target);
    if (event.key === "Escape") {
      this.select({});
      this.drawer(false);
    } else if (event.key === "/" && event.target !== byId("search")) {
      event.preventDefault();
      this.drawer(true);
      byId("search").select();
      byId("search").focus();
    } else if (way && at >= 0) {
      const next = this.tabs.at((at + way) % this.tabs.length);
      next.focus();
      this.open(next.dataset.tab);
    }
  }

  drawer(open) {
    byId("members").classList.toggle("open", open);
    byId("menu").setAttribute("aria-expanded", open);
  }

  async open(tab) {
    this.tab = document.body.dataset.tab = tab;
    const panel = this.tabs.find((button) => button.dataset.tab === tab).getAttribute("aria-controls");
    for (const section of document.querySelectorAll("main > section")) section.hidden = section.id !== panel;
    for (const button of this.tabs) {
      button.setAttribute("aria-selected", button.dataset.tab === tab);
      button.tabIndex = button.dataset.tab === tab ? 0 : -1;
    }
    const { name, record } = this.members.get(this.member);
    for (const button of document.querySelectorAll("[data-member]")) {
      button.setAttribute("aria-current", button.parentElement.dataset.name === name);
    }
    if (panel === "records") await this.records.show(record);
    if (panel === "cage") await this.cage.show(this.member, this.cage.subject);
  }

  async choose(id) {
    this.member = id;
    const { place } = this.members.get(id);
    this.cage.subject = null;
    this.drawer(false);
    if (this.check) this.select({});
    await this.open(["schedule", "sway"].includes(this.tab) ? "sheets" : this.tab);
    if (place) await this.sheets.show(place[0], place[1]);
  }

  async goTo([sheet, box]) {
    this.drawer(false);
    await this.open("sheets");
    await this.sheets.show(sheet, box);
  }

  async findMark(mark) {
    const { owner, views } = this.marks.get(mark);
    this.member = owner;
    this.select({ mark });
    if (views.length) await this.goTo(views[0].place);
  }

  async findCheck(check) {
    this.member = check.member;
    this.select({ check });
    if (check.place) await this.goTo(check.place);
  }

  async showCalculation() {
    this.member = this.check.member;
    await this.open("calculations");
    const row = byId(`check-${this.check.key}`);
    row.scrollIntoView({ block: "center" });
    row.querySelector("button").focus();
  }

  select({ mark = null, check = null }) {
    const known = this.marks.get(mark);
    Object.assign(this, { mark: known ? mark : null, check });
    if (known) inspect(describeMark(known, this.index, (place) => this.goTo(place)));
    else inspect(check && describeCheck(check, () => this.showCalculation()));
    this.sheets.starSheets(known?.views.map(({ place }) => place[0]) ?? []);
    this.cage.light(this.mark);
    this.light();
  }

  light() {
    for (const shape of document.querySelectorAll("[data-mark]")) shape.classList.toggle("lit", shape.dataset.mark === this.mark);
    this.sheets.pin(this.check?.place, Boolean(this.check?.ok));
  }

  get state() {
    const { tab, member, mark, check } = this;
    const scrolls = [...document.querySelectorAll(".document, #members")].map((one) => one.scrollTop);
    return { tab, member, mark, check, scrolls, sheets: this.sheets.state, cage: this.cage.state };
  }

  // After a rebuild, whatever no longer exists is passed over.
  async restore({ tab, member, mark, check, scrolls, sheets, cage }) {
    if (this.members.has(member)) this.member = member;
    this.cage.restore(cage);
    this.select({ mark, check: check && sameCheck(check) });
    await this.sheets.restore(sheets);
    await this.open(this.tabs.some((button) => button.dataset.tab === tab) ? tab : "sheets");
    document.querySelectorAll(".document, #members").forEach((one, index) => (one.scrollTop = scrolls[index]));
  }
}

// The view is kept in the tab's own history, so that a reload finds it, under `rcdraft watch` or by hand.
function keepView() {
  if (window.review) history.replaceState(window.review.state, "");
}

(async () => {
  const review = new Review(await pageData("index"));
  if (history.state?.sheets) await review.restore(history.state);
  else await Promise.all([review.open("sheets"), review.sheets.show(0)]);
  window.review = review;
  addEventListener("beforeunload", keepView);
  document.body.dataset.ready = "true";
})();
