// A replay holds a figure for every step. This shows one at a time.
function bringToLife(root) {
  const figures = [...root.querySelectorAll("figure")];
  const lines = [...root.querySelectorAll("li")];
  const [back, play, step, slider, position] = ["back", "play", "step", "slider", "position"].map(
    (name) => root.querySelector(`.${name}`),
  );
  const last = figures.length - 1;
  let shown = 0;
  let timer = null;

  function show(index) {
    shown = Math.max(0, Math.min(last, index));
    figures.forEach((figure, i) => (figure.hidden = i !== shown));
    // Pictures that are files of their own load as they come near.
    figures.slice(shown, shown + 3).forEach((figure) => (figure.querySelector("img").loading = "eager"));
    const lit = Number(figures[shown].dataset.line);
    lines.forEach((line, i) => line.setAttribute("aria-current", i === lit));
    slider.value = shown + 1;
    position.textContent = `${shown + 1} of ${figures.length}`;
    // A button that was really disabled would lose the focus, and swallow keys.
    back.setAttribute("aria-disabled", shown === 0);
    step.setAttribute("aria-disabled", shown === last);
    if (shown === last) pause();
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  }

  function playOrPause() {
    if (timer !== null) return pause();
    if (shown === last) show(0);
    timer = setInterval(() => show(shown + 1), 1000 * play.dataset.seconds);
    play.textContent = "Pause";
  }

  function goTo(index) {
    pause();
    show(index);
  }

  back.onclick = () => goTo(shown - 1);
  step.onclick = () => goTo(shown + 1);
  play.onclick = playOrPause;
  slider.oninput = () => goTo(slider.value - 1);

  const listener = root.closest("[data-replay-takes-keys]") ? document : root;
  const keys = { ArrowLeft: back, ArrowRight: step, " ": play };
  listener.onkeydown = (event) => {
    if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key].click();
  };
  // Some browsers press the focused button when space comes up, whatever happened as it went down.
  listener.onkeyup = (event) => {
    if (event.key === " ") event.preventDefault();
  };

  show(0);
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".replay").forEach(bringToLife));
