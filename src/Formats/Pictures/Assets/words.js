// The text of labels and tooltips, which the map and the load chart share.

function element(tag, className, parent, text) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  if (text !== undefined) made.textContent = text;
  parent?.append(made);
  return made;
}

function figure(value) {
  const size = Math.abs(value);
  return value.toLocaleString('en-US', size < 1
    ? { maximumSignificantDigits: 3 }
    : { maximumFractionDigits: size >= 1000 ? 0 : size >= 100 ? 1 : 2 });
}

/** The lines of a part's tooltip. */
function describe(data, index) {
  const part = data.parts[index];
  const loads = data.weights.map((name, at) =>
    `${name} ${figure(part.loads[at])}${part.bounds[at] < 0 ? '' : ` of ${figure(part.bounds[at])}`} ${data.units[at]}`.trim());
  const shape = data.shape[0].toUpperCase() + data.shape.slice(1);
  const origin = part.depot === undefined ? '' : ` from ${part.depot}`;
  const count = `${figure(part.count)} ${data.coversEdges ? 'edge' : 'site'}${part.count === 1 ? '' : 's'}`;
  return [`${shape} ${index + data.first}, ${count}${origin}`, ...loads];
}

/** Shows lines of text beside a point of its parent, or hides them. Ids are users' text, so they are never markup. */
function showTip(tip, lines, x, y) {
  tip.hidden = !lines;
  if (!lines) return;
  tip.replaceChildren(...lines.map((line, index) => element(index ? 'span' : 'strong', '', null, line)));
  const { clientWidth, clientHeight } = tip.parentElement;
  tip.style.left = `${Math.max(0, x + 14 + tip.offsetWidth > clientWidth ? x - 14 - tip.offsetWidth : x + 14)}px`;
  tip.style.top = `${Math.max(0, Math.min(y + 14, clientHeight - tip.offsetHeight - 4))}px`;
}
