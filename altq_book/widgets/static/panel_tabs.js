// Buttons for a row of panels that scrolls sideways. They name every panel, and bring it into view.

// biome-ignore lint/correctness/noUnusedVariables: chart.js, which is joined to this file, calls it
function makePanelTabs(row) {
  const node = h("div", { class: "altq-tabs", role: "group", "aria-label": "panel in view" });
  const share = () => row.scrollLeft / Math.max(1, row.scrollWidth - row.clientWidth);
  const bring = (i) => row.scrollTo(((row.scrollWidth - row.clientWidth) * i) / (node.children.length - 1), 0);

  function mark() {
    const current = Math.round(share() * (node.children.length - 1));
    for (const [i, tab] of [...node.children].entries()) tab.setAttribute("aria-pressed", i === current);
  }

  function makeTab({ label, colour }, i) {
    const tab = button("", () => bring(i));
    tab.className = `altq-of-${colour}`;
    tab.append(label.replace(/ (\S_\w|E\[N\])$/, "").replaceAll("_", "")); // the panel's title has the symbol
    return tab;
  }

  let names = null;
  row.addEventListener("scroll", mark, { passive: true });
  return {
    node,
    // With no panels the row does not scroll, and there are no buttons.
    show(panels) {
      const next = panels.map(({ label }) => label).join();
      if (next === names) return;
      names = next;
      node.hidden = !panels.length;
      node.replaceChildren(...panels.map(makeTab));
      row.classList.toggle("altq-scrolls", panels.length > 0);
      if (panels.length) row.tabIndex = 0;
      else row.removeAttribute("tabindex");
      mark();
    },
  };
}
