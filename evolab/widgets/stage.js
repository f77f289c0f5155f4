// Shows the frames that stage.py sends, and sends back one request at a time.
// All text goes in through textContent, so a user's names are never read as HTML.

const SPEEDS = { "1 step/s": 1000, "3 steps/s": 333, "10 steps/s": 100, "full speed": 0, "generations": -1 };
const FIRST_REPEAT = 1500; // milliseconds without an answer; the wait then doubles
const SLOWEST_REPEAT = 5000;

function add(parent, tag, className = "", text = "") {
  const element = Object.assign(document.createElement(tag), { className, textContent: text });
  return parent.appendChild(element);
}

function render({ model, el }) {
  const root = add(el, "div", "evolab");
  root.tabIndex = 0;
  const [main, code] = [add(root, "div", "main"), add(root, "div", "code")];
  const [pictures, sentence, controls, status, notice, error, hint] =
    ["pictures", "sentence", "controls", "status", "notice", "error", "hint"].map((name) => add(main, "div", name));
  const table = add(main, "table");
  sentence.setAttribute("aria-live", "polite");
  error.setAttribute("role", "alert");

  const me = Math.random().toString(36).slice(2);
  const inputs = new Map();
  let [queue, awaited, sent, sentAt, layout] = [[], null, 0, 0, ""];
  let [playing, speed, timer, dragging, waiting] = [false, "3 steps/s", null, false, null];

  function request(action, value = null, onlyNewest = false) {
    if (onlyNewest && queue.at(-1)?.action === action) queue.pop();
    queue.push({ action, value });
    sendNext();
  }

  function sendNext() {
    if (awaited || !queue.length) return;
    [awaited, sentAt] = [`${me}-${++sent}`, performance.now()];
    root.dataset.busy = "true";
    const pixels = pictures.querySelector("img").clientWidth * devicePixelRatio;
    sendUntilAnswered({ id: awaited, pixels, ...queue.shift() }, FIRST_REPEAT);
  }

  function sendUntilAnswered(message, patience) {
    waiting = setTimeout(() => {
      if (patience > FIRST_REPEAT) notice.textContent = "Waiting for the kernel. If it was restarted, run this cell again.";
      sendUntilAnswered(message, Math.min(2 * patience, SLOWEST_REPEAT));
    }, patience);
    model.send(message);
  }

  function setPlaying(on) {
    playing = on;
    clearTimeout(timer);
    const button = inputs.get("play");
    if (button) button.textContent = on ? "Pause" : "Play";
    sentence.setAttribute("aria-live", on ? "off" : "polite");
    if (on && !awaited) tick();
  }

  const tick = () => request(SPEEDS[speed] < 0 ? "generation" : "forward");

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
      button.onclick = () => use(control, control.value);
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
      add(holder, "output");
      input.oninput = () => use(control, input.valueAsNumber, true);
    } else input.onchange = () => use(control, type === "toggle" ? input.checked : input.value);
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
      image.alt = frame.captions[i] || frame.sentence;
      caption.textContent = frame.captions[i] ?? "";
      return image.decode().catch(() => {}); // a newer frame may have replaced it
    }));
  }

  async function show() {
    const frame = model.get("frame");
    if (!frame.images) return;
    await showImages(frame);
    const latest = model.get("frame");
    for (const [element, name] of [[sentence, "sentence"], [status, "status"], [notice, "notice"], [error, "error"], [hint, "hint"]])
      element.textContent = latest[name] ?? "";
    code.replaceChildren();
    latest.code.forEach((line, i) => add(code, "div", i === latest.line ? "lit" : "", line));
    table.replaceChildren();
    latest.table.forEach((cells, i) => {
      const row = add(table, "tr");
      for (const cell of cells) add(row, i ? "td" : "th", "", cell);
    });
    showControls(latest.controls);
    root.classList.toggle("pointable", latest.handles !== null);
    Object.assign(root.dataset, { serial: latest.serial, handles: JSON.stringify(latest.handles) });
    if (awaited && frame.answers === awaited) answered(frame);
  }

  function answered(frame) {
    clearTimeout(waiting);
    awaited = null;
    root.dataset.busy = "false";
    root.dataset.milliseconds = performance.now() - sentAt;
    if (frame.error || frame.halted || inputs.get("play")?.disabled) setPlaying(false);
    if (frame.working && !queue.length) queue.push({ action: "continue" });
    if (playing && !queue.length) timer = setTimeout(tick, SPEEDS[speed] - (performance.now() - sentAt));
    sendNext();
  }

  function place(event) {
    const box = pictures.querySelector("img").getBoundingClientRect();
    return [(event.clientX - box.left) / box.width, 1 - (event.clientY - box.top) / box.height];
  }

  const pointable = () => model.get("frame").handles !== null;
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
    const near = (model.get("frame").handles ?? []).some(([hx, hy]) => Math.hypot(hx - x, (hy - y) / 2) < 0.02);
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
    return model.get("frame").controls.flat().find((control) => control.key === event.key);
  }

  // JupyterLab looks at this mark before our own handler runs, so set it earlier still, key by key.
  function claimKey(event) {
    if (!root.contains(event.target)) return;
    const presses = event.target.matches("button") && ["Enter", " "].includes(event.key);
    const ours = controlFor(event) || (isPlain(event) && (presses || event.target.matches("input, select")));
    root.toggleAttribute("data-lm-suppress-shortcuts", Boolean(ours) || event.key === "Escape");
  }

  root.onkeydown = (event) => {
    if (event.key === "Escape") {
      event.target.blur();
      return root.closest(".jp-Cell")?.focus({ preventScroll: true });
    }
    const control = controlFor(event);
    if (!control) return;
    event.preventDefault();
    event.stopPropagation();
    if (control.enabled && !(event.repeat && awaited)) use(control, control.value);
  };
  root.onkeyup = (event) => event.key === " " && event.target.matches("button") && inputs.has("play") && event.preventDefault();

  window.addEventListener("keydown", claimKey, true);
  model.on("change:frame", show);
  show();
  return () => {
    setPlaying(false);
    clearTimeout(waiting);
    window.removeEventListener("keydown", claimKey, true);
    model.off("change:frame", show);
    for (const image of pictures.querySelectorAll("img")) URL.revokeObjectURL(image.src);
  };
}

export default { render };
