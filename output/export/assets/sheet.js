// A student's own sheet: it holds no key, and saves the answers as a text file.
const inputs = [...document.querySelectorAll("input")];
const notice = document.querySelector("[role=status]");

function echo(input) {
  const { unit } = input.dataset;
  const reading = unit === undefined ? { fault: "blank" } : readAnswer(input.value, unit);
  if (reading.fault === "blank") return showVerdict(input, { state: "", text: "" });
  if (reading.fault) return showVerdict(input, { state: "unreadable", text: say(reading.fault) });
  const value = `${shown(reading.value)} ${unit}`.trim();
  showVerdict(input, { state: "read", text: say("read_as", { value }) });
}

// A browser may refuse storage to a file. The page then only forgets more.
function remember() {
  try {
    localStorage.setItem(settings.storage, JSON.stringify(inputs.map((input) => input.value)));
  } catch {}
}

function recall() {
  try {
    return JSON.parse(localStorage.getItem(settings.storage)) ?? [];
  } catch {
    return [];
  }
}

function save() {
  const lines = inputs.map((input) => `${input.name} = ${input.value.replace(/\s+/g, " ").trim()}\n`);
  // With this line, grading notices a file from another student's page or from another sheet.
  lines.unshift(`# variant: ${settings.variant}\n`);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(lines, { type: "text/plain;charset=utf-8" }));
  link.download = settings.file;
  link.click();
  const given = inputs.filter((input) => input.value.trim()).length;
  notice.textContent = say("saved", { file: settings.file, given, all: inputs.length });
}

const remembered = recall();
inputs.forEach((input, index) => {
  input.value = remembered[index] ?? "";
  echo(input);
});
watchFields(document, echo);
markScrolling(document);
document.addEventListener("input", () => {
  remember();
  notice.textContent = "";
});
document.querySelector(".save").addEventListener("click", save);
