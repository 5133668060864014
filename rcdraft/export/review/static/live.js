"use strict";
// Added by `rcdraft watch`: shows the framing plans during a rebuild, reloads the page after it, and shows bad input.

(() => {
  const PAUSE = 300, build = document.currentScript.dataset.build;
  const banner = Object.assign(document.createElement("div"), { id: "live", hidden: true });
  banner.setAttribute("role", "alert");
  const previews = Object.assign(document.createElement("aside"), { id: "previews", hidden: true });
  previews.addEventListener("click", () => { previews.hidden = true; });
  document.body.prepend(banner, previews);

  function preview(names) {
    if (previews.dataset.names === names.join()) return;
    previews.dataset.names = names.join();
    const heading = document.createElement("p");
    heading.textContent = "Framing plans with first sizes, which may still grow. Click to close them.";
    const pictures = names.map((name) => Object.assign(new Image(), { src: `/${name}`, alt: "A framing plan" }));
    previews.replaceChildren(heading, ...pictures);
    previews.hidden = !names.length;
  }

  function say(text, isFault) {
    if (banner.textContent !== text) banner.textContent = text;
    banner.hidden = !text;
    banner.className = isFault ? "fault" : "";
  }

  async function poll() {
    try {
      const status = await (await fetch("/status")).json();
      if (status.build !== build) {
        window.keepView?.();
        return location.reload();
      }
      preview(status.previews);
      if (status.busy) say("Rebuilding…", false);
      else say(status.faults.length ? [status.heading, ...status.faults].join("\n") : "", true);
    } catch {
      say("rcdraft watch has stopped: this page no longer follows the project.", true);
    }
    setTimeout(poll, PAUSE);
  }
  poll();
})();
