// What the course adds to JupyterLite: a bar that says what is going on, and care for saved work.
(async () => {
  const [bar, status, button] = ["bar", "status", "download"].map((name) =>
    document.getElementById(`tsedu-${name}`));
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const say = (text, waiting = true) => {
    if (status.textContent !== text) status.textContent = text;
    bar.classList.toggle("waiting", waiting);
  };
  new ResizeObserver(() => {
    document.body.style.setProperty("--tsedu-bar", `${bar.offsetHeight}px`);
    window.dispatchEvent(new Event("resize"));
  }).observe(bar);

  if (location.protocol === "file:") {
    return say("Notebooks cannot run from a folder. Publish the site, or run " +
      "“python -m http.server” in its folder and open http://localhost:8000.");
  }
  while (!window.jupyterapp) await pause(50);
  const app = window.jupyterapp, contents = app.serviceManager.contents;
  const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);

  // A widget's live view dies with its Python, and would hide the picture that is stored with it.
  function keepStills(notebook) {
    for (const output of notebook.cells.flatMap((cell) => cell.outputs ?? [])) {
      if (output.data?.["image/png"] || output.metadata?.still) delete output.data["application/vnd.jupyter.widget-view+json"];
    }
    return notebook;
  }

  // A Jupyter server joins the lines of stored outputs. JupyterLite does not, and would show
  // them with commas in between.
  const get = contents.get.bind(contents);
  contents.get = async (...request) => {
    const file = await get(...request);
    for (const output of file.content?.cells?.flatMap((cell) => cell.outputs ?? []) ?? []) {
      const {data = {}, text} = output;
      if (Array.isArray(text)) output.text = text.join("");
      for (const type in data) {
        if (Array.isArray(data[type]) && !type.endsWith("json")) data[type] = data[type].join("");
      }
    }
    return file;
  };

  // A saved copy hides every later edition, so a notebook that was only read or run gets none.
  async function isUntouched(path, notebook) {
    if (notebook.cells.some((cell) => cell.outputs?.some((output) => output.metadata?.own_work))) return false;
    const typed = ({cells}) =>
      JSON.stringify(cells.map((cell) => [cell.cell_type, [cell.source].flat().join("")]));
    try {
      if (typed((await contents.get(path, {content: true})).content) !== typed(notebook)) return false;
      const address = `${config.baseUrl}files/${path.split("/").map(encodeURIComponent).join("/")}`;
      return typed(await (await fetch(address)).json()) === typed(notebook);
    } catch {
      return false;
    }
  }

  const save = contents.save.bind(contents);
  contents.save = async (path, options) => {
    if (options?.type === "notebook" && options.content?.cells) {
      keepStills(options.content);
      if (await isUntouched(path, options.content)) return contents.get(path, {content: false});
    }
    return save(path, options);
  };

  const notebook = () => {
    const panel = app.shell.currentWidget;
    return panel?.context?.isReady && panel.model?.cells ? panel : null;
  };
  button.onclick = () => {
    const panel = notebook(), text = JSON.stringify(keepStills(panel.model.toJSON()), null, 1);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], {type: "application/x-ipynb+json"}));
    link.download = panel.context.path.split("/").pop();
    link.click();
  };

  // When Pyodide is out of reach, the kernel waits for ever and says nothing.
  const kernelSettings = config.litePluginSettings["@jupyterlite/pyodide-kernel-extension:kernel"];
  let unreachable = false;
  fetch(kernelSettings.pyodideUrl).then(({ok}) => !ok, () => true).then((failed) => { unreachable = failed; });

  const started = new WeakSet(), warm = new WeakSet();
  let waitingSince = Date.now();
  for (;; await pause(250)) {
    const panel = notebook(), kernel = panel?.sessionContext.session?.kernel;
    button.disabled = !panel;
    if (panel && new URLSearchParams(location.search).get("path") !== panel.context.path) {
      // The address names the notebook in front, so that a reload or a bookmark comes back to it.
      history.replaceState(history.state, "", `?path=${encodeURIComponent(panel.context.path)}`);
    }
    if (kernel && !started.has(kernel)) {
      // `info` settles once Python has answered, whereas the status is "idle" from the start.
      started.add(kernel);
      kernel.info.then(() => warm.add(kernel));
    }
    if (panel && !(kernel ? warm.has(kernel) : panel.sessionContext.isReady)) {
      const host = new URL(kernelSettings.pyodideUrl, location).host;
      if (unreachable) say(`Python cannot be loaded from ${host}. Check your connection, then reload this page.`);
      else say(Date.now() - waitingSince < 180_000
        ? "Loading Python, NumPy, SciPy, pandas and Matplotlib: 50 MB the first time, and about a minute. You can read meanwhile."
        : "Python is still loading. If nothing moves, check your connection, then reload this page.");
      continue;
    }
    waitingSince = Date.now();
    if (kernel?.status === "busy") say("Running. The first cells are slow, since they import the libraries.", false);
    else say("Your work is saved in this browser only. Download it to hand it in, or to keep it.", false);
  }
})();
