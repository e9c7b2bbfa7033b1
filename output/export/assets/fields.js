// What both kinds of page do with their fields.
const PAUSE = 700; // ms without typing, after which an answer counts as finished

function say(key, fillings = {}) {
  return settings.words[key].replace(/\{(\w+)\}/g, (_, name) => fillings[name]);
}

function shown(value) {
  const text = String(Number(value.toPrecision(8))).replace("-", "−");
  return document.documentElement.lang === "de" ? text.replace(".", ",") : text;
}

function showVerdict(input, { state, text }) {
  const field = input.closest(".field");
  const verdict = field.querySelector(".verdict");
  field.dataset.state = state;
  // A screen reader repeats the text whenever it is set.
  if (verdict.textContent !== text) verdict.textContent = text;
  input.setAttribute("aria-invalid", state === "wrong" || state === "unreadable");
}

// Calls `finished` after a pause, on Enter and on leaving. Enter also moves to the next field.
function watchFields(root, finished) {
  const inputs = [...root.querySelectorAll("input")];
  inputs.forEach((input, index) => {
    let timer;
    const finish = () => {
      clearTimeout(timer);
      finished(input);
    };
    input.addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(finish, PAUSE);
    });
    input.addEventListener("change", finish);
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      finish();
      inputs[index + 1]?.focus();
    });
  });
}

// A verdict that appears between pressing and releasing moves the button from under the pointer.
document.addEventListener("pointerdown", (event) => {
  event.target.closest("button")?.setPointerCapture(event.pointerId);
});

// What is wider than the screen must be within reach of the arrow keys.
function markScrolling(root) {
  for (const box of root.querySelectorAll(".formula, .continued, .scrolling")) {
    if (box.scrollWidth > box.clientWidth + 1) box.tabIndex = 0;
  }
}
