// Making and finding elements. Users' words only ever enter the page as textContent.

const byId = (id) => document.getElementById(id);
const PLAIN_LETTERS = { ł: "l", ø: "o", đ: "d", ß: "ss", ı: "i" }; // Unicode does not split these into letter and accent

function element(tag, textContent = "") {
  return Object.assign(document.createElement(tag), { textContent });
}

function on(id, event, react) {
  byId(id).addEventListener(event, react);
}

/** As a search compares it: without case or accents. */
function plainText(text) {
  const unaccented = text.toLowerCase().normalize("NFD").replace(/\p{Mark}/gu, "");
  return [...unaccented].map((letter) => PLAIN_LETTERS[letter] ?? letter).join("");
}
