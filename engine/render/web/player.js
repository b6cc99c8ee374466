// cells holds, for each step, the row and column of the table's cell in use.
const [back, next, play, slider] = ["back", "next", "play", "slider"].map(id => document.getElementById(id));
const items = document.querySelectorAll("#picture g");
const table = document.querySelector("#table table");
const last = cells.length - 1;
let step = 0, timer = 0;

function show(wanted) {
  step = Math.max(0, Math.min(last, wanted));
  for (const item of items) {
    item.setAttribute("display", item.dataset.first <= step && step <= item.dataset.last ? "inline" : "none");
  }
  slider.value = step + 1;
  back.disabled = step === 0;
  next.disabled = step === last;
  if (table) markCell(cells[step]);
  if (step === last) pause();
}

function markCell(place) {
  for (const marked of table.querySelectorAll(".in-use, .at")) marked.classList.remove("in-use", "at");
  const row = place && table.tBodies[0].rows[place[0]];
  const cell = row && row.cells[place[1]];
  if (!cell) return;
  cell.classList.add("in-use");
  row.querySelector("th")?.classList.add("at");
  table.tHead?.rows[HEADER_ROW].cells[place[1]].classList.add("at");
  cell.scrollIntoView({block: "nearest", inline: "nearest"});
}

function pause() {
  clearInterval(timer);
  timer = 0;
  play.textContent = "Play";
}

function playOrPause() {
  if (timer) return pause();
  if (step === last) show(0);
  timer = setInterval(() => show(step + 1), 1000);
  play.textContent = "Pause";
}

function go(wanted) {
  pause();
  show(wanted);
}

// A link ending in #7 opens at step 7.
function follow() {
  go((parseInt(location.hash.slice(1), 10) || 1) - 1);
}

slider.max = last + 1;
slider.oninput = () => go(slider.value - 1);
// A button that kept the focus would take the space bar, and swallow keys once disabled.
back.onclick = () => { back.blur(); go(step - 1); };
next.onclick = () => { next.blur(); go(step + 1); };
play.onclick = () => { play.blur(); playOrPause(); };
onhashchange = follow;
onkeydown = event => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === " " && event.target instanceof HTMLButtonElement) return;
  switch (event.key) {
  case "ArrowRight": case "ArrowDown": case "PageDown": case " ": go(step + 1); break;
  case "ArrowLeft": case "ArrowUp": case "PageUp": case "Backspace": go(step - 1); break;
  case "Home": go(0); break;
  case "End": go(last); break;
  case "p": case "P": playOrPause(); break;
  default: return;
  }
  event.preventDefault();
};
follow();
