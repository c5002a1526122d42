// Few hosts compress .wasm, and some compress nothing, so the site's large files are gzipped.

async function download(address, cache, arriving = () => {}) {
  const response = await fetch(address, { cache });
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${address}`);
  const reader = response.body.getReader(), chunks = [];
  for (let part; !(part = await reader.read()).done; arriving()) chunks.push(part.value);
  const bytes = await new Blob(chunks).arrayBuffer(), [first, second] = new Uint8Array(bytes);
  // Some hosts label .gz so that the browser has unpacked it already.
  if (first !== 0x1f || second !== 0x8b) return bytes;
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const asScript = (bytes) => URL.createObjectURL(new Blob([bytes], { type: "text/javascript" }));
