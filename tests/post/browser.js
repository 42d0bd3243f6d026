// Added to the end of a report, this uses its controls as a reader would, and writes what it saw in the title.
"use strict";

(async () => {
  const part = (id) => document.getElementById(id);
  const picture = () => part("scene").toDataURL();
  const changes = (action) => {
    const before = picture();
    action();
    return picture() !== before;
  };
  const set = (id, value, event) => () => {
    part(id).value = value;
    part(id).dispatchEvent(new Event(event));
  };
  const seen = [`end:${part("time").value}`];
  seen.push(`mesh:${changes(() => part("mesh").click())}`);
  seen.push(`field:${changes(set("field", part("field").options[2].value, "change"))}`);
  seen.push(`scrub:${changes(set("scrub", 0, "input"))}`, `start:${part("time").value}`);
  part("play").click();
  await new Promise((resolve) => setTimeout(resolve, 250));
  part("play").click();
  seen.push(`played:${part("scrub").valueAsNumber > 0}`);
  seen.push(`charts:${document.querySelectorAll("#charts canvas:not([hidden])").length > 0}`);
  seen.push(`images:${document.images.length}`);
  document.title = seen.join(" ");
})();
