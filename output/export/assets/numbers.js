// Reads an answer as `baustatik grade` does (checkers/reading/numbers.py), whose tables are in `grammar`.
const settings = JSON.parse(document.getElementById("settings").textContent);
const { grammar } = settings;
const whole = (pattern, flags = "") => new RegExp(`^(?:${pattern})$`, flags);
const LEAD = /^'?(?:(?:[\p{L}_]|\d+\.[\p{L}_])[\p{L}\p{N}_',() ]*?(?=[=≈]))?(?:[=≈~] ?|ca\. ?)?/u;
// A bracket is allowed only around a number with its sign.
const SIGNED = whole(
  `(?:\\( ?([-+]) ?(${grammar.product}) ?\\)|([-+]?) ?(${grammar.product}) ?)(?![\\d.,^])(.*)`, "i",
);

const plainSigns = (text) => [...text].map((character) => grammar.signs[character] ?? character).join("");
const visible = (text) => text.replace(new RegExp(grammar.invisible, "g"), "");

function improper(_, integer, vulgar) {
  const [top, bottom] = vulgar.normalize("NFKC").split("⁄").map(Number);
  return ` ${Number(integer ?? 0) * bottom + top}/${bottom} `;
}

function tidy(text) {
  const spelled = plainSigns(text)
    .replace(new RegExp(grammar.raised, "g"), "^$&")
    .replace(new RegExp(grammar.vulgar, "g"), improper)
    .replaceAll("º", "°");
  return visible(plainSigns(spelled.normalize("NFKC"))).replace(/\s+/g, " ").trim();
}

function factorValue(text) {
  const root = text.match(/^(?:√|sqrt|wurzel)[ (]*(.*?)[ )]*$/);
  if (root) return Math.sqrt(factorValue(root[1]));
  const power = text.match(/^10 ?(?:\^|\*\*)(.*)$/);
  const [digits, exponent = "0"] = power ? ["1", power[1].replace(/[ (){}]/g, "")] : text.split(/ ?e/);
  const [, marks] = grammar.digits.find(([pattern]) => whole(pattern).test(digits));
  const kept = [...digits].filter((character) => !marks.includes(character)).join("");
  const value = Number(`${kept.replace(",", ".")}e${exponent}`);
  return value < grammar.largest ? value : NaN;
}

function productValue(text) {
  const parts = [...text.toLowerCase().matchAll(new RegExp(`(/)? ?(${grammar.factor})`, "g"))];
  if (parts.filter(([, slash]) => slash).length > 1) return NaN;
  return parts.reduce((value, [, slash, factor]) => (
    slash ? value / factorValue(factor) : value * factorValue(factor)
  ), 1);
}

// The powers of kN and m and the size of a unit such as kN·m^2, or null.
function parseUnit(text) {
  const plain = text.replace(/\*\*|[\s*^()]/g, "");
  const [, above, slash, below = ""] = plain.match(/^([^/]*)(\/(.*))?$/);
  if (!plain || (slash && !below)) return null;
  const factor = new RegExp(grammar.unit, "g");
  const unit = { force: 0, length: 0, size: 1 };
  for (const [part, sign] of [[slash && above === "1" ? "" : above, 1], [below, -1]]) {
    if (part.replace(factor, "")) return null;
    for (const [, name, exponent = 1] of part.matchAll(factor)) {
      const [force, length, size] = grammar.units[name];
      unit.force += sign * exponent * force;
      unit.length += sign * exponent * length;
      unit.size *= size ** (sign * exponent);
    }
  }
  return unit;
}

// Also in brackets or in the wrong case.
function readUnit(written) {
  const text = tidy(written).replace(/^[* ]+|\.+$/g, "").replace(/^\[(.*)\]$/, "$1");
  if (/^(grad|degrees?)$/i.test(text)) return parseUnit("deg");
  const lowered = text.split("MN").map((part) => part.toLowerCase().replaceAll("n", "N")).join("MN");
  return parseUnit(text) ?? (lowered.includes("mN") ? null : parseUnit(lowered));
}

// { value } in the unit that is asked for, or { fault }: "blank", "unreadable" or "wrong_unit".
// An `ambiguous` number, such as 1.234, may have been meant a thousand times as large.
function readAnswer(text, asked) {
  if (whole(grammar.nothing, "i").test(plainSigns(visible(text)).trim())) return { fault: "blank" };
  const found = text.trim().length <= grammar.longest && tidy(text).replace(LEAD, "").match(SIGNED);
  if (!found) return { fault: "unreadable" };
  const digits = found[2] ?? found[4];
  const size = productValue(digits);
  const ambiguous = whole(grammar.ambiguous).test(digits);
  const value = (found[1] ?? found[3]) === "-" ? 0 - size : size;
  const unit = found[5].trim() ? readUnit(found[5]) : undefined;
  if (!(size < grammar.largest) || unit === null) return { fault: "unreadable" };
  if (!unit) return { value, ambiguous };
  const wanted = readUnit(asked) ?? { force: 0, length: 0, size: 1 };
  if (wanted.force !== unit.force || wanted.length !== unit.length) return { fault: "wrong_unit" };
  return { value: value * (unit.size / wanted.size), ambiguous };
}
