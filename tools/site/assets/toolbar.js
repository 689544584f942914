// The toolbar of a side-by-side page.
"use strict";

// The row that the reader is at: the first one that reaches below the toolbar.
function currentRow() {
  const top = Math.max(document.querySelector(".toolbar").getBoundingClientRect().bottom, 0) + 20;
  return [...document.querySelectorAll(".row")].find((row) => row.getBoundingClientRect().bottom > top);
}

// A browser may refuse storage to a page from file://, and the setting then lasts for the page.
function remember(control, property, setting) {
  const apply = () => { document.body.dataset[setting] = control[property]; };
  try {
    control[property] = JSON.parse(localStorage.getItem("juc-" + setting)) ?? control[property];
  } catch {}
  apply();
  control.addEventListener("change", () => {
    const row = currentRow();
    const before = row?.getBoundingClientRect().top;
    apply();
    if (row) scrollBy(0, row.getBoundingClientRect().top - before);
    try {
      localStorage.setItem("juc-" + setting, JSON.stringify(control[property]));
    } catch {}
  });
}

remember(document.getElementById("hide-extra"), "checked", "hideExtra");
remember(document.getElementById("columns"), "value", "columns");

document.getElementById("other-version")?.addEventListener("click", (event) => {
  const address = scrollY > 0 && currentRow()?.dataset.other;
  if (address) event.currentTarget.href = address;
});
