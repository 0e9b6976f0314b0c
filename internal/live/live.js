// @ts-check
// The agent sends each part of the page ready made. This puts it in place, and sends the answer.

/** @type {(id: string) => HTMLElement} */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} text empty if all is well */
function showTrouble(text) {
  part("trouble").textContent = text;
  part("trouble").hidden = text === "";
  if (text) part("trouble").scrollIntoView({ block: "nearest" });
}

/**
 * @param {HTMLElement} element
 * @param {string} html
 */
function replace(element, html) {
  const scrolled = element.firstElementChild?.scrollLeft ?? 0;
  const opened = new Map([...element.querySelectorAll("details")].map((list) => [list.dataset.name, list.open]));
  element.innerHTML = html;
  for (const list of element.querySelectorAll("details")) list.open = opened.get(list.dataset.name) ?? list.open;
  element.firstElementChild?.scrollTo({ left: scrolled });
}

const events = new EventSource("events");

events.onmessage = (message) => {
  const { parts, final } = JSON.parse(message.data);
  for (const [id, html] of Object.entries(parts)) replace(part(id), html);
  if (final) events.close();
};

// It does not try again by itself, since another program may have the port by then.
events.onerror = () => {
  events.close();
  document.body.classList.add("lost");
  showTrouble("The agent is out of reach, so this page is out of date. Reload it, or if the agent was restarted, open the new address that it printed.");
};

part("question").addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = new FormData(/** @type {HTMLFormElement} */ (event.target), event.submitter);
  try {
    const response = await fetch("answer", { method: "POST", body: new URLSearchParams([...form].map(([name, value]) => [name, String(value)])) });
    showTrouble(response.ok ? "" : `Your answer was not taken: ${await response.text()}`);
  } catch {
    showTrouble("Your answer may not have reached the agent. Use parley approve or parley decline.");
  }
});
