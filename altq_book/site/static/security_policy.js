// A host's Content-Security-Policy can forbid what the live parts need. A browser says so only in
// its console, so this finds out what was blocked, and says it in the page.

const POLICY = "script-src 'self' 'unsafe-inline' 'unsafe-eval' blob:; style-src 'self' 'unsafe-inline'";
const BLOCKED = {
  eval: "code that is compiled in the page",
  "wasm-eval": "WebAssembly",
  blob: "scripts from blob: addresses",
  inline: "the styles of the controls",
};

// Calls `blocked` with the reason whenever something of ours is blocked. `ours` starts the address
// of every live file.
// biome-ignore lint/correctness/noUnusedVariables: boot.js, which is joined to this file, calls it
function watchSecurityPolicy(ours, blocked) {
  const found = new Set();
  const notice = h("div", { class: "altq-box altq-policy", role: "alert" });

  function show() {
    if (!found.size) return;
    notice.replaceChildren(
      h(
        "p",
        {},
        h("strong", {}, "The controls and the code on this page may not work. "),
        `This site's Content-Security-Policy blocks ${new Intl.ListFormat("en").format(found)}.`,
      ),
      h(
        "p",
        {},
        "Whoever runs the site can mend that. The manual's page on publishing has the whole policy, which allows ",
        h("code", {}, POLICY),
      ),
    );
    document.querySelector("article h1")?.after(notice);
  }

  document.addEventListener("securitypolicyviolation", ({ disposition, effectiveDirective, blockedURI }) => {
    // The theme has inline scripts, and the host may add things of its own. Those are not ours.
    if (disposition !== "enforce" || (blockedURI === "inline" && !effectiveDirective.startsWith("style"))) return;
    const what = blockedURI.startsWith(ours) ? `its own files (${effectiveDirective})` : BLOCKED[blockedURI];
    if (!what) return;
    found.add(what);
    show();
    if (blockedURI !== "inline") blocked(`this site's Content-Security-Policy blocks ${what}`);
  });

  addEventListener("DOMContentLoaded", () => {
    show();
    // What is blocked inside a worker is not reported to the page, so the page tries the same.
    import(asScript("")).catch(() => {});
    WebAssembly.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])).catch(() => {}); // an empty module
  });
}
