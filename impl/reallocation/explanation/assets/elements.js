// Building elements. Names reach the page only as text nodes, never as markup.
// The scripts of this folder are joined into one module, so they share their top-level names.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// Names stand between U+2068 and U+2069. In a <bdi>, a right-to-left name leaves its sentence alone.
function words(text) {
  return text.split(/[\u2068\u2069]/).map((part, i) => (i % 2 ? element("bdi", "", part) : part));
}

// Our own prose, which has `code` in backticks and no names.
function prose(text) {
  return text.split("`").map((part, i) => (i % 2 ? element("code", "", part) : part));
}

function say(id, text) {
  byId(id).replaceChildren(...words(text));
}

const plain = (name) => name.slice(1, -1);
