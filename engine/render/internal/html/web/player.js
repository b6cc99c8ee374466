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

// The ways to arrange the parts. Each gives the size of the whole from those of the tree, the panels and the table.
const gap = 16;
const beside = (a, b) => ({w: a.w + b.w, h: Math.max(a.h, b.h)});
const above = (a, b) => ({w: Math.max(a.w, b.w), h: a.h + b.h});
const arrangements = table ? [
  ['"tree table" "tree panels"', (tree, panels, table) => beside(tree, above(table, panels))],
  ['"tree table" "panels table"', (tree, panels, table) => beside(above(tree, panels), table)],
  ['"tree panels" "table table"', (tree, panels, table) => above(beside(tree, panels), table)],
  ['"tree" "panels" "table"', (tree, panels, table) => above(above(tree, panels), table)],
] : [['"tree panels"', beside], ['"tree" "panels"', above]];

// arrange takes the way that shows largest. A table that would get too small for that scrolls.
function arrange() {
  const main = document.getElementById("picture"), pictures = [...main.querySelectorAll("svg")];
  const room = {w: main.clientWidth - 3 * gap, h: main.clientHeight - 3 * gap};
  const sizes = pictures.map(svg => ({w: svg.viewBox.baseVal.width, h: svg.viewBox.baseVal.height}));
  const best = () => arrangements.map(([areas, join]) => {
    const whole = join(...sizes);
    return {areas, scale: Math.min(room.w / whole.w, room.h / whole.h, 2.2)};
  }).reduce((a, b) => b.scale > a.scale * 1.02 ? b : a);
  const box = table?.parentElement, textSize = 18, leastSize = 11, scrollBar = 30;
  let scrolls = false;
  if (table) {
    box.style.cssText = `font-size: ${textSize}px; position: absolute; width: max-content`;
    sizes.push({w: table.offsetWidth, h: table.offsetHeight});
    scrolls = best().scale * textSize < leastSize;
    const factor = textSize / leastSize;
    if (scrolls) sizes[2] = {w: Math.min(sizes[2].w, factor * room.w / 2), h: Math.min(sizes[2].h + scrollBar, factor * room.h * 0.6)};
  }
  const {areas, scale} = best();
  main.style.gridTemplateAreas = areas;
  pictures.forEach((svg, i) => svg.style.cssText = `width: ${sizes[i].w * scale}px; height: ${sizes[i].h * scale}px`);
  if (!table) return;
  box.style.cssText = `font-size: ${Math.max(scale * textSize * 0.98, leastSize)}px`;
  if (scrolls) Object.assign(box.style, {maxWidth: sizes[2].w * scale + "px", maxHeight: sizes[2].h * scale + "px"});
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
onresize = () => { arrange(); show(step); };
arrange();
follow();
