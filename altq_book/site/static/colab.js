// The Colab line installs altq from this site. Only the browser knows for sure where that is.
if (location.protocol.startsWith("http")) {
  const base = new URL("..", document.currentScript.src).href;
  const line = document.querySelector(".altq-colab pre");
  line.textContent = line.textContent.replace(/http\S*\/_static\/live\//, () => base);
}
