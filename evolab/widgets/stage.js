// Shows the frames that stage.py sends, and sends back one request at a time.
// All text goes in through textContent, so a user's names are never read as HTML.

const SPEEDS = { "1 step/s": 1000, "3 steps/s": 333, "10 steps/s": 100, "full speed": 0, "generations": -1 };
const FIRST_REPEAT = 1500; // milliseconds without an answer; the wait then doubles
const SLOWEST_REPEAT = 5000;
const LULL = 120; // after which it is worth preparing frames; see lookahead.py

function add(parent, tag, className = "", text = "") {
  const element = Object.assign(document.createElement(tag), { className, textContent: text });
  return parent.appendChild(element);
}

// Scrolls only this pane, and only if it must, so that the text holds still.
function bringIntoView(pane, lit) {
  if (!lit.length) return;
  const [top, bottom] = [lit[0].offsetTop, lit.at(-1).offsetTop + lit.at(-1).offsetHeight];
  if (top >= pane.scrollTop && bottom <= pane.scrollTop + pane.clientHeight) return;
  pane.scrollTop = top - Math.max(pane.clientHeight - (bottom - top), 0) * 0.7;
}

function showLines(pane, lines, lit) {
  const text = lines.join("\n");
  if (pane.text !== text) {
    pane.text = text;
    pane.replaceChildren();
    for (const line of lines) add(pane, "div", "", line || " ").style.setProperty("--indent", line.search(/\S|$/));
  }
  const rows = [...pane.children];
  rows.forEach((row, i) => {
    row.classList.toggle("lit", lit.includes(i));
    row.setAttribute("aria-current", lit.includes(i));
  });
  bringIntoView(pane, rows.filter((_, i) => lit.includes(i)));
}

function showTable(table, rows) {
  table.replaceChildren();
  rows.forEach((cells, i) => {
    const row = add(table, "tr");
    for (const cell of cells) add(row, i || !cell ? "td" : "th", "", cell);
  });
}

function pane(parent, className, label) {
  const element = add(parent, "div", className);
  Object.assign(element, { tabIndex: 0, role: "group", ariaLabel: label });
  return element;
}

function render({ model, el }) {
  const root = pane(el, "evolab", "evolab");
  const grid = add(root, "div", "grid");
  const [pictures, side, main] = ["pictures", "side", "main"].map((name) => add(grid, "div", name));
  const [verdict, sentence, controls, notice, error, footer] =
    ["verdict", "sentence", "controls", "notice", "error", "footer"].map((name) => add(main, "div", name));
  const [status, hint] = [add(footer, "span", "status"), add(footer, "span", "hint")];
  const table = add(main, "table", "figures");
  const printed = add(main, "div", "printed");
  const tabs = add(side, "div", "tabs");
  const code = pane(side, "code", "Pseudocode");
  const variables = add(pane(side, "variables", "Variables"), "table");
  const source = pane(grid, "source", "Python");
  sentence.setAttribute("aria-live", "polite");
  for (const element of [verdict, notice]) element.setAttribute("aria-live", "polite");
  error.setAttribute("role", "alert");

  const me = Math.random().toString(36).slice(2);
  const inputs = new Map();
  const ready = new Map(); // frames that Step will lead to, by number
  let [queue, awaited, sent, layout] = [[], null, 0, ""];
  let [shown, serial, painting, inView, inPython] = [null, 0, false, false, false];
  let [playing, speed, due, dragging] = [false, "3 steps/s", 0, false];
  let [timer, waiting, lull] = [null, null, null];

  for (const name of ["Pseudocode", "Python"]) {
    const tab = add(tabs, "button", "", name);
    tab.dataset.name = name.toLowerCase();
    tab.onclick = () => ((inPython = name === "Python"), showCode());
  }

  function request(action, value = null, onlyNewest = false) {
    if (onlyNewest && queue.at(-1)?.action === action) queue.pop();
    queue.push({ action, value, since: performance.now() });
    carryOn();
  }

  function carryOn() {
    clearTimeout(lull);
    const unhindered = !awaited || awaited.action === "prepare";
    while (unhindered && queue[0]?.action === "forward" && ready.has(shown.number + 1))
      show(ready.get(shown.number + 1), queue.shift());
    const latest = model.get("frame");
    const prepare = () => send({ action: "prepare" });
    if (!awaited && queue.length) send(queue.shift());
    else if (!awaited && shown.number > latest.number) prepare();
    else if (!awaited && inView && ready.size < latest.wanted)
      lull = setTimeout(prepare, playing || ready.size ? 0 : LULL);
    const owes = shown.number > latest.number || (awaited && awaited.action !== "prepare");
    root.dataset.busy = Boolean(owes || queue.length || painting);
    root.dataset.ready = ready.size;
  }

  function send(wish) {
    awaited = { ...wish, id: `${me}-${++sent}` };
    if (wish.action !== "prepare") ready.clear();
    const pixels = (pictures.querySelector("img")?.clientWidth || 700) * devicePixelRatio;
    const { epoch, number } = shown;
    sendUntilAnswered({ ...awaited, pixels, epoch, number, held: number + ready.size }, FIRST_REPEAT);
  }

  function sendUntilAnswered(message, patience) {
    waiting = setTimeout(() => {
      if (patience > FIRST_REPEAT && (message.action !== "prepare" || queue.length))
        notice.textContent = "Waiting for the kernel. If it was restarted, run this cell again.";
      sendUntilAnswered(message, Math.min(2 * patience, SLOWEST_REPEAT));
    }, patience);
    model.send(message);
  }

  function setPlaying(on) {
    playing = on;
    clearTimeout(timer);
    queue = queue.filter((wish) => !wish.byPlay);
    const button = inputs.get("play");
    if (button) button.textContent = on ? "Pause" : "Play";
    sentence.setAttribute("aria-live", on ? "off" : "polite");
    due = performance.now();
    if (on) tick();
  }

  function tick() {
    queue.push({ action: SPEEDS[speed] < 0 ? "generation" : "forward", since: performance.now(), byPlay: true });
    carryOn();
  }

  function keepPlaying() {
    clearTimeout(timer);
    if (!playing || queue.some((wish) => wish.byPlay)) return;
    due = Math.max(due + SPEEDS[speed], performance.now());
    timer = setTimeout(tick, due - performance.now());
  }

  function use(control, value, onlyNewest) {
    if (control.type === "play") return setPlaying(!playing);
    if (control.type === "speed") return (speed = value);
    setPlaying(false);
    request(control.name, value, onlyNewest);
  }

  function build(row, control) {
    const { type, label } = control;
    if (type === "button" || type === "play") {
      const button = add(row, "button", type, type === "play" && playing ? "Pause" : label);
      button.onclick = (event) => {
        if (event.detail) root.focus({ preventScroll: true }); // after the mouse, space plays
        use(control, control.value);
      };
      if (control.key) button.title = `Key: ${control.key === " " ? "Space" : control.key}`;
      return button;
    }
    const holder = add(row, "label", type);
    if (type === "menu" || type === "speed") {
      const menu = add(holder, "select");
      menu.setAttribute("aria-label", label);
      if (type === "menu" && control.value === null) add(menu, "option", "", label).value = "";
      else if (type === "menu") holder.prepend(label);
      for (const choice of type === "speed" ? Object.keys(SPEEDS) : control.choices) add(menu, "option", "", choice).value = choice;
      menu.onchange = () => menu.value && use(control, menu.value);
      return menu;
    }
    add(holder, "span", "", label);
    const input = add(holder, "input");
    input.type = { toggle: "checkbox", slider: "range", text: "text" }[type];
    if (type === "slider") {
      add(holder, "output").ariaLive = "off";
      input.oninput = () => use(control, input.valueAsNumber, true);
      input.onpointerup = () => root.focus({ preventScroll: true }); // so that the arrows step again
    } else input.onchange = () => use(control, type === "toggle" ? input.checked : input.value);
    if (control.then)
      input.onkeydown = (event) => {
        if (event.key !== "Enter" || !isPlain(event)) return;
        use(control, input.value);
        request(control.then);
      };
    return input;
  }

  function showControls(rows) {
    const wanted = JSON.stringify(rows.map((row) => row.map((c) => [c.name, c.choices, c.type === "button" && c.value])));
    if (wanted !== layout) {
      const hadFocus = controls.contains(document.activeElement);
      layout = wanted;
      controls.replaceChildren();
      inputs.clear();
      for (const row of rows) {
        const element = add(controls, "div", "row");
        for (const control of row) inputs.set(idOf(control), build(element, control));
      }
      if (hadFocus) root.focus({ preventScroll: true });
    }
    for (const control of rows.flat()) {
      const input = inputs.get(idOf(control));
      input.dataset.name = control.name;
      if (!control.enabled && document.activeElement === input) root.focus({ preventScroll: true });
      input.disabled = !control.enabled;
      if (control.type === "button") input.textContent = control.label;
      else if (control.type === "speed") input.value = speed;
      else if (control.type === "toggle") input.checked = control.value;
      else if (control.type === "slider") {
        [input.min, input.max, input.step] = control.limits;
        input.previousSibling.textContent = control.label;
        input.nextSibling.textContent = control.shown || control.value;
        input.ariaLabel = control.label;
        if (!queue.length && !input.matches(":active")) input.value = control.value;
      } else if (control.type === "text" && document.activeElement === input) continue;
      else if (control.type !== "play") input.value = control.value ?? "";
    }
  }

  const idOf = (control) => (control.type === "button" && control.value ? `${control.name} ${control.value}` : control.name);

  async function showImages(frame) {
    while (pictures.children.length > frame.images.length) pictures.lastChild.remove();
    while (pictures.children.length < frame.images.length) {
      const figure = add(pictures, "figure");
      Object.assign(add(figure, "img"), { draggable: false });
      add(figure, "figcaption");
    }
    root.classList.toggle("several", frame.images.length > 1);
    await Promise.all(frame.images.map((bytes, i) => {
      const [image, caption] = pictures.children[i].children;
      URL.revokeObjectURL(image.src);
      image.src = URL.createObjectURL(new Blob([bytes], { type: "image/jpeg" }));
      image.alt = frame.captions[i] || frame.description || frame.sentence;
      caption.textContent = frame.captions[i] ?? "";
      return image.decode().catch(() => {}); // a newer frame may have replaced it
    }));
  }

  function showCode() {
    const { code: lines, line, python } = shown;
    const asPython = Boolean(python) && (inPython || !lines.length);
    root.classList.toggle("python", asPython);
    side.hidden = !python && !lines.length;
    tabs.hidden = !python || !lines.length;
    [...tabs.children].forEach((tab, i) => (tab.ariaPressed = asPython === Boolean(i)));
    showLines(code, asPython ? [] : lines, [line]);
    showLines(source, asPython ? python.lines : [], python?.lit ?? []);
    showTable(variables, asPython ? [["variable", "at this step"], ...python.variables] : []);
  }

  // A lesson follows a prediction with a closed <details>, which stage.css hides until now.
  function openExplanation() {
    const details = root.closest(".jp-Cell")?.nextElementSibling?.querySelector("details.evolab-why");
    if (details) details.open = shown.state === "committed";
  }

  // Shift+Enter scrolls to the next cell before this output has its height, which can push its top away.
  function comeIntoView() {
    const wasJustRun = root.closest(".jp-Cell")?.nextElementSibling?.classList.contains("jp-mod-active");
    if (wasJustRun) root.scrollIntoView({ block: "nearest" });
  }

  async function show(frame, wish) {
    shown = frame;
    ready.delete(frame.number);
    painting = true;
    await showImages(frame);
    if (frame !== shown) return;
    painting = false;
    for (const [name, element] of Object.entries({ verdict, sentence, status, notice, error, hint, printed }))
      if (element.textContent !== frame[name]) element.textContent = frame[name];
    showTable(table, frame.table);
    showControls(frame.controls);
    root.classList.toggle("pointable", frame.handles !== null);
    Object.assign(root.dataset, { serial: ++serial, state: frame.state, handles: JSON.stringify(frame.handles) });
    if (wish) root.dataset.milliseconds = performance.now() - wish.since;
    showCode();
    if (frame.state.endsWith("committed")) openExplanation();
    if (serial === 1) requestAnimationFrame(comeIntoView);
    if (frame.error || frame.halted || inputs.get("play")?.disabled) setPlaying(false);
    if (!frame.working) keepPlaying();
    carryOn();
  }

  function receive() {
    const frame = model.get("frame");
    if (!frame.images) return;
    const wish = awaited?.id === frame.answers ? awaited : null;
    if (wish) {
      clearTimeout(waiting);
      awaited = null;
      notice.textContent = shown.notice;
      if (frame.working && !queue.length) queue.push({ ...wish, action: "continue" });
    }
    const isElsewhere = frame.epoch !== shown?.epoch || frame.number > shown.number;
    if (isElsewhere || frame.halted) ready.clear();
    if (isElsewhere || frame.halted || (wish && wish.action !== "prepare")) show(frame, wish);
    for (const next of frame.ahead ?? [])
      if (next.number === shown.number + ready.size + 1) ready.set(next.number, next);
    carryOn();
  }

  function place(event) {
    const box = pictures.querySelector("img").getBoundingClientRect();
    return [(event.clientX - box.left) / box.width, 1 - (event.clientY - box.top) / box.height];
  }

  const pointable = () => shown.handles !== null;
  pictures.onpointerdown = (event) => {
    root.focus({ preventScroll: true });
    if (!pointable()) return;
    event.preventDefault();
    setPlaying(false);
    if (event.button === 2 || event.shiftKey) return request("remove", place(event));
    dragging = true;
    pictures.setPointerCapture(event.pointerId);
    request("press", place(event));
  };
  pictures.onpointermove = (event) => {
    if (dragging) return request("drag", place(event), true);
    const [x, y] = place(event);
    const near = (shown.handles ?? []).some(([hx, hy]) => Math.hypot(hx - x, (hy - y) / 2) < 0.02);
    pictures.style.cursor = near ? "grab" : "";
  };
  pictures.onpointerup = pictures.onpointercancel = (event) => {
    if (dragging) request("release", place(event));
    dragging = false;
  };
  pictures.oncontextmenu = (event) => {
    if (pointable()) event.preventDefault(), event.stopPropagation();
  };

  function isPlain(event) {
    const shifted = event.shiftKey && (event.key.length > 1 || event.key === " ");
    return !(event.altKey || event.ctrlKey || event.metaKey || shifted);
  }

  function controlFor(event) {
    if (!isPlain(event) || event.target.matches("input[type=text], input[type=checkbox], select")) return null;
    if (event.key.startsWith("Arrow") && event.target.matches("input, .code, .source, .variables")) return null;
    if (event.key === " " && event.target.matches("button:not(.play)")) return null;
    return shown.controls.flat().find((control) => control.key === event.key);
  }

  // JupyterLab looks at this mark before our own handler runs, so set it earlier still, key by key.
  // It must be on the focused element itself, since that is what JupyterLab's shortcuts select.
  function claimKey(event) {
    if (!shown || !root.contains(event.target)) return;
    const presses = event.target.matches("button") && ["Enter", " "].includes(event.key);
    const scrolls = event.key.startsWith("Arrow") && event.target.matches(".code, .source, .variables");
    const ours = controlFor(event) || (isPlain(event) && (presses || event.target.matches("input, select") || scrolls));
    event.target.toggleAttribute("data-lm-suppress-shortcuts", Boolean(ours) || event.key === "Escape");
  }

  root.onkeydown = (event) => {
    if (event.key === "Escape") {
      event.target.blur();
      return root.closest(".jp-Cell")?.focus({ preventScroll: true });
    }
    if (event.key === " " && isPlain(event) && event.target.matches("button:not(.play)")) {
      event.preventDefault(); // as JupyterLab would, and then the browser does not press the button
      return event.repeat || event.target.click();
    }
    const control = controlFor(event);
    if (!control) return;
    event.preventDefault();
    event.stopPropagation();
    const next = control.choices[(control.choices.indexOf(control.value) + 1) % control.choices.length];
    if (control.enabled && !(event.repeat && queue.length)) use(control, control.type === "menu" ? next : control.value);
  };
  root.onkeyup = (event) => event.key === " " && event.target.matches("button") && event.preventDefault();

  window.addEventListener("keydown", claimKey, true);
  const watcher = new IntersectionObserver((entries) => {
    inView = entries.at(-1).isIntersecting;
    if (!shown) return;
    showCode();
    if (shown.state.endsWith("committed")) openExplanation();
    carryOn();
  });
  watcher.observe(root);
  model.on("change:frame", receive);
  receive();
  return () => {
    setPlaying(false);
    watcher.disconnect();
    inView = false;
    clearTimeout(lull);
    clearTimeout(waiting);
    window.removeEventListener("keydown", claimKey, true);
    model.off("change:frame", receive);
    for (const image of pictures.querySelectorAll("img")) URL.revokeObjectURL(image.src);
  };
}

export default { render };
