// The practice page: each problem shows one of its variants, checks it and reveals its solution.
function judge(input) {
  const gap = JSON.parse(input.dataset.gap);
  const reading = readAnswer(input.value, input.dataset.unit);
  if (reading.fault === "blank") return { state: "", text: "", points: 0 };
  if (reading.fault) {
    const state = reading.fault === "wrong_unit" ? "wrong" : "unreadable";
    return { state, text: say(reading.fault), points: 0 };
  }
  const near = ({ value, reach }, given = reading.value) => Math.abs(given - value) <= reach;
  if (near(gap)) return { state: "correct", text: say("correct"), points: gap.points };
  const mistake = gap.mistakes.find((known) => near(known));
  const hint = reading.ambiguous && near(gap, 1000 * reading.value) ? say("grouping") : mistake?.hint;
  const text = `${say("wrong")} ${hint ?? ""}`.trim();
  return { state: "wrong", text, points: gap.points * (mistake?.share ?? 0) };
}

function check(variant, input) {
  if (!input.dataset.gap) {
    return showVerdict(input, { state: "read", text: input.value.trim() && say("compare") });
  }
  showVerdict(input, judge(input));
  const checked = [...variant.querySelectorAll("[data-gap]")];
  const total = (points) => shown(Number(points.reduce((a, b) => a + b, 0).toFixed(2)));
  variant.querySelector(".score").textContent = say("score", {
    points: total(checked.map((field) => judge(field).points)),
    all: total(checked.map((field) => JSON.parse(field.dataset.gap).points)),
  });
}

function reveal(variant, count) {
  const hidden = [...variant.querySelectorAll(".step[hidden]")];
  const all = variant.querySelectorAll(".step").length;
  for (const step of hidden.slice(0, count)) step.hidden = false;
  variant.querySelector(".steps").hidden = false;
  markScrolling(variant);
  const next = variant.querySelector(".next");
  next.textContent = say("next_step", { step: all - hidden.length + 2, all });
  next.hidden = variant.querySelector(".all").hidden = count >= hidden.length;
  // From the new step, Tab leads back to the button for the next one.
  hidden[0].focus({ preventScroll: true });
  hidden[0].scrollIntoView({ block: "start" });
}

function showVariant(problem, index) {
  const templates = problem.querySelectorAll("template");
  const variant = templates[index].content.firstElementChild.cloneNode(true);
  problem.querySelector(".variant")?.remove();
  problem.append(variant);
  watchFields(variant, (input) => check(variant, input));
  markScrolling(variant);
  variant.querySelector(".next")?.addEventListener("click", () => reveal(variant, 1));
  variant.querySelector(".all")?.addEventListener("click", () => reveal(variant, Infinity));
  variant.querySelector(".another")?.addEventListener("click", () => {
    const another = showVariant(problem, (index + 1) % templates.length);
    another.focus({ preventScroll: true });
    another.scrollIntoView({ block: "start" });
  });
  return variant;
}

for (const problem of document.querySelectorAll(".problem")) showVariant(problem, 0);
