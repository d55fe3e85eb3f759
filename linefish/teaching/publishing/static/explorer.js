// Works the explorers of the built book from their stored pictures. See teaching/widgets/frames.py.
"use strict";

async function startExplorer(box) {
  const picture = box.querySelector("img");
  const caption = box.querySelector("p");
  const controls = [...box.querySelectorAll("input, select")];
  if (!window.DecompressionStream) {
    caption.append(" (The controls need a browser from 2023 or later.)");
    return;
  }
  const packed = Uint8Array.from(atob(box.dataset.frames), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const { tags, states } = await new Response(stream).json();

  function show() {
    let place = 0;
    for (const control of controls) {
      if (control.tagName === "SELECT") {
        place = place * control.length + control.selectedIndex;
      } else {
        const texts = JSON.parse(control.dataset.texts);
        place = place * texts.length + Number(control.value);
        control.nextElementSibling.textContent = texts[control.value];
        control.setAttribute("aria-valuetext", texts[control.value]);
      }
    }
    let tag = 0;
    const svg = states[place].steps.map((step) => tags[(tag += step)]).join("<");
    picture.src = "data:image/svg+xml," + encodeURIComponent(svg);
    caption.textContent = states[place].caption;
  }

  for (const control of controls) {
    control.disabled = false;
    control.addEventListener("input", show);
  }
  show(); // after a reload the browser may have put the controls back where they were
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".linefish-explorer").forEach(startExplorer);
});
