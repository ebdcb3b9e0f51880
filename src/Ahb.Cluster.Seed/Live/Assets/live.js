const PAUSE_MS = 1000;
const PATIENCE_MS = 10000;

const lost = document.getElementById("lost");
const frame = document.querySelector("iframe");

/** Swaps only what has changed, so that a link stays under the pointer and a selection survives. */
function show(page) {
  document.body.dataset.ended = page.body.dataset.ended;
  for (const section of document.querySelectorAll("main > section")) {
    const fresh = page.getElementById(section.id);
    if (fresh.innerHTML !== section.innerHTML) {
      section.replaceWith(fresh);
    }
  }
}

/** The server answers after a second, or when the run ends. Returns what stands in the way, if anything. */
async function refresh() {
  try {
    const answer = await fetch(location.href, { headers: { Prefer: "wait=1" }, signal: AbortSignal.timeout(PATIENCE_MS) });
    const text = await answer.text();
    if (!answer.ok) {
      return text;
    }

    show(new DOMParser().parseFromString(text, "text/html"));
    return "";
  } catch {
    return "ahb does not answer. It may have been stopped; this is the last that it showed.";
  }
}

// A report costs the sweep time, so it is made only when someone asks for it.
document.addEventListener("click", ({ target }) => {
  if (target.target === frame.name) {
    frame.hidden = false;
    frame.scrollIntoView();
  }
});

document.body.dataset.ready = "true";
while (document.body.dataset.ended !== "true") {
  if (!document.hidden) {
    lost.textContent = await refresh();
    lost.hidden = lost.textContent === "";
  }

  if (document.hidden || !lost.hidden) {
    await new Promise(resume => setTimeout(resume, PAUSE_MS));
  }
}
