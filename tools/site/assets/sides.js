// Two columns of code: lighting partners, and opening helpers.
"use strict";

function light(line) {
  for (const lit of document.querySelectorAll(".ln.lit")) lit.classList.remove("lit");
  if (!line) return;
  const groups = line.dataset.groups.split(" ");
  for (const other of line.closest(".sides").querySelectorAll("[data-groups]")) {
    if (other.dataset.groups.split(" ").some((group) => groups.includes(group))) other.classList.add("lit");
  }
}

function toggleHelper(button) {
  const opens = button.getAttribute("aria-expanded") !== "true";
  button.setAttribute("aria-expanded", opens);
  if (!opens) return button.helper.remove();
  button.helper = document.getElementById(button.dataset.opens).content.firstElementChild.cloneNode(true);
  button.closest(".ln").after(button.helper);
}

document.addEventListener("pointerover", (event) => light(event.target.closest("[data-groups]")));
document.addEventListener("focusin", (event) => light(event.target.closest("[data-groups]")));
document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-opens]");
  if (button) toggleHelper(button);
});
