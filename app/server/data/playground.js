"use strict";

const TYPING_PAUSE_MS = 300;
// Emphasis as Markdown or SSML writes it, with any punctuation between it and the word.
const OPENER = /(\*{1,3}|_{1,3}|<(?:emphasis|em|i|b|strong)\b[^<>]*>)([^\p{L}\p{N}*_<>]*)$/iu;
const CLOSER = /^([^\p{L}\p{N}*_<>]*)(\*{1,3}|_{1,3}|<\/(?:emphasis|em|i|b|strong)\s*>)/iu;
// Elements that may hold only text, so that emphasis has to go around them.
const LEAF_START = /<(?:say-as|sub|phoneme|w|token)\b[^<>]*>[^<>]*$/i;
const LEAF_END = /^[^<>]*<\/(?:say-as|sub|phoneme|w|token)\s*>/i;
const SSML = /^\s*<(?:speak|\?xml|!doctype\s+speak)/i;

const [text, key, speed, speakButton, audio, problem, warnings, sentences, template] =
  "text key speed speak audio problem warnings sentences sentence"
    .split(" ").map((id) => document.getElementById(id));
const menus = [...document.querySelectorAll("select")];

let shown = { input: null, sentences: [] };
let drawing, speaking, typing;

function fields() {
  const chosen = menus.filter((menu) => menu.value).map((menu) => [menu.id, menu.value]);
  const rate = speed.value ? Number(speed.value) : null;
  return { input: text.value, markup: "auto", speed: rate, ...Object.fromEntries(chosen) };
}

async function post(path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  if (key.value) headers.Authorization = `Bearer ${key.value.replace(/[^!-~]/g, "")}`;
  const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(body), signal })
    .catch(() => { throw new Error("the server does not answer; check that it is running"); });
  if (response.status === 401) throw new Error("this server needs its API key; enter it above");
  if (!response.ok) throw new Error((await response.json()).error.message);
  return response;
}

function complain(error) {
  problem.textContent = `${error.message[0].toUpperCase()}${error.message.slice(1)}.`;
}

async function draw() {
  clearTimeout(typing);
  drawing?.abort();
  const { signal } = (drawing = new AbortController());
  const body = fields();
  let view = { sentences: [], warnings: [] };
  sentences.classList.add("stale");
  try {
    if (body.input.trim()) view = await (await post("playground", body, signal)).json();
    problem.textContent = "";
  } catch (error) {
    if (signal.aborted) return;
    complain(error);
  }
  const place = [...sentences.querySelectorAll("button")].indexOf(document.activeElement);
  const scrolled = [...sentences.querySelectorAll(".picture")].map((each) => each.scrollLeft);
  shown = { input: body.input, sentences: view.sentences };
  warnings.replaceChildren(...view.warnings.map((each) => element("li", each)));
  sentences.replaceChildren(...view.sentences.map(section));
  sentences.classList.remove("stale");
  sentences.querySelectorAll(".picture").forEach((each, i) => (each.scrollLeft = scrolled[i] ?? 0));
  sentences.querySelectorAll("button")[place]?.focus({ preventScroll: true });
}

function element(name, content) {
  return Object.assign(document.createElement(name), { textContent: content });
}

function section(sentence) {
  const part = template.content.firstElementChild.cloneNode(true);
  // The server has escaped the text in its pictures.
  part.querySelector(".contour").innerHTML = sentence.contour;
  part.querySelector(".metrical").innerHTML = sentence.tree;
  const slots = [...part.querySelectorAll(".slot")];
  const buttons = sentence.tokens.map((token, index) => {
    const button = element("button", token.text);
    Object.assign(button, { title: token.rule, tabIndex: index ? -1 : 0 });
    button.classList.toggle("accented", token.accented);
    button.setAttribute("aria-pressed", token.focused);
    button.onfocus = () => buttons.forEach((each) => (each.tabIndex = each === button ? 0 : -1));
    button.onkeydown = (event) => {
      const to = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      buttons.at(to % buttons.length).focus();
    };
    for (const target of [button, ...slots.splice(0, token.words)]) {
      target.onclick = (event) => focusWord(sentence, token, event.shiftKey);
    }
    return button;
  });
  part.querySelector(".tokens").append(...buttons);
  return part;
}

// Focus is written into the text, which then gives the same speech anywhere else.
function focusWord(sentence, token, keepOthers) {
  if (text.value !== shown.input) return;
  // Spans count code points, and JavaScript's strings do not.
  const characters = [...shown.input];
  const offset = (place) => characters.slice(0, place).join("").length;
  const around = (first, last) => {
    let [start, end] = [offset(first.span[0]), offset(last.span[1])];
    const opened = shown.input.slice(0, start).match(LEAF_START);
    const closed = shown.input.slice(end).match(LEAF_END);
    if (opened && closed) [start, end] = [opened.index, end + closed[0].length];
    return [start, end];
  };
  const edits = [];
  let first = null;
  for (const each of sentence.tokens.filter((other) => other.focused)) {
    const [start, end] = around(first?.token ?? each, each);
    const opener = shown.input.slice(0, start).match(OPENER);
    const closer = shown.input.slice(end).match(CLOSER);
    if (!opener) continue;
    first = { token: first?.token ?? each, chosen: first?.chosen || each === token };
    if (!closer) continue;
    if (first.chosen || !(keepOthers || token.focused)) {
      edits.push([opener.index, opener[1].length, ""], [end + closer[1].length, closer[2].length, ""]);
    }
    first = null;
  }
  if (!token.focused) {
    const [start, end] = around(token, token);
    // Asterisks that touch a letter or other markup might not be read as emphasis.
    const touching = (shown.input[start - 1] ?? "") + (shown.input[end] ?? "");
    const tagged = SSML.test(shown.input) || /[\p{L}\p{N}*_\\]/u.test(touching);
    edits.push([start, 0, tagged ? "<emphasis>" : "*"], [end, 0, tagged ? "</emphasis>" : "*"]);
  }
  let edited = shown.input;
  for (const [at, length, mark] of edits.sort((a, b) => b[0] - a[0] || b[1] - a[1])) {
    edited = edited.slice(0, at) + mark + edited.slice(at + length);
  }
  text.value = edited;
  silence();
  draw();
}

function silence() {
  speaking?.abort();
  speakButton.removeAttribute("aria-busy");
  URL.revokeObjectURL(audio.src);
  audio.removeAttribute("src");
  audio.load();
  audio.hidden = true;
}

async function speak() {
  silence();
  const { signal } = (speaking = new AbortController());
  speakButton.setAttribute("aria-busy", "true");
  try {
    const response = await post("v1/audio/speech", { ...fields(), response_format: "wav" }, signal);
    audio.src = URL.createObjectURL(await response.blob());
    audio.hidden = false;
    problem.textContent = "";
    await audio.play();
  } catch (error) {
    if (signal.aborted) return;
    complain(error);
  }
  speakButton.removeAttribute("aria-busy");
}

function moveCursors() {
  shown.sentences.forEach((sentence, index) => {
    const part = sentences.children[index];
    const cursor = part.querySelector(".cursor");
    const clock = part.querySelector(".reading").dataset.clock.split(" ").map(Number);
    const now = audio.currentTime - sentence.start;
    const next = audio.paused ? -1 : clock.findIndex((value, i) => i % 2 === 0 && value > now);
    cursor.style.visibility = next > 0 ? "visible" : "hidden";
    if (next > 0) {
      const [fromS, fromX, toS, toX] = clock.slice(next - 2, next + 2);
      const x = fromX + ((toX - fromX) * (now - fromS)) / (toS - fromS);
      cursor.setAttribute("transform", `translate(${x})`);
      const picture = part.querySelector(".contour");
      if (x < picture.scrollLeft || x > picture.scrollLeft + picture.clientWidth) {
        picture.scrollLeft = x - 40;
      }
    }
  });
  if (!audio.paused) requestAnimationFrame(moveCursors);
}

for (const control of [text, key, speed, ...menus]) {
  control.addEventListener("input", () => {
    silence();
    clearTimeout(typing);
    typing = setTimeout(draw, menus.includes(control) ? 0 : TYPING_PAUSE_MS);
  });
}
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    speak();
  }
});
speakButton.addEventListener("click", speak);
audio.addEventListener("play", moveCursors);
draw();
