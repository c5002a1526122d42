// Offers a link that takes the reader's system to the next page. carry.py makes its values.

import { address, h, inWords, isNote } from "./shared.js";

// Puts the offer at the end of the page. With no values it takes the offer away.
export function offerNextPage(carried) {
  document.querySelector(".altq-carry")?.remove();
  const next = document.querySelector("a.right-next");
  if (!next || !Object.keys(carried).length) return;
  const href = address.withQuery(next.href, Object.entries(carried));
  const link = h("a", { href }, "Take your system to the next page");
  const supplied = carried.supplied?.split(",") ?? [];
  const hers = Object.entries(carried).filter(([name]) => !isNote(name) && !supplied.includes(name));
  const what = hers.length ? `then opens with ${inWords(Object.fromEntries(hers))}` : "then keeps it for later pages";
  const words = `. “${next.querySelector(".prev-next-title").textContent}” ${what}.`;
  document.querySelector(".altq-rerun-bar").before(h("div", { class: "altq-box altq-carry" }, h("p", {}, link, words)));
}
