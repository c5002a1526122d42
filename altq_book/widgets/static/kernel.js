// Python in a live kernel, with the same face as Python in the page (site/static/python.js).

function put(widget, name, value) {
  widget.set(name, value);
  widget.save_changes();
}

function kernel(model) {
  return {
    ready: true,
    warm() {},
    ask: (request) => new Promise((resolve, reject) => {
      const id = Math.random();
      const timer = setTimeout(() => finish({ failure: "the kernel does not answer; run this cell again" }), 60000);
      const heard = () => model.get("reply").id === id && finish(model.get("reply"));
      function finish(reply) {
        clearTimeout(timer);
        model.off("change:reply", heard);
        reply.failure ? reject(new Error(reply.failure)) : resolve(reply);
      }
      model.on("change:reply", heard);
      put(model, "request", { ...request, id });
    }),
  };
}
