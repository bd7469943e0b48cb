// The map of a new job's sites. Choosing a site adds it to the depot field or takes it out, and the field's depots are marked.
const field = () => document.getElementById('field-depot');
let view, indexOf = new Map();

/** As the server divides them: an id may hold a comma. */
function depots() {
  const text = field()?.value.trim() ?? '';
  return indexOf.has(text) ? [text] : text.split(text.includes(';') ? ';' : ',').map(id => id.trim()).filter(Boolean);
}

const mark = () => indexOf.size > 0 && view.mark(depots().map(id => indexOf.get(id)).filter(index => index !== undefined));

function toggle(_, id) {
  const chosen = depots();
  field().value = (chosen.includes(id) ? chosen.filter(other => other !== id) : [...chosen, id]).join('; ');
  field().closest('details')?.setAttribute('open', '');
  mark();
}

/** Draws the page's map if it is new, and marks the depots. */
export async function showSites() {
  const map = document.getElementById('map');
  if (map?.childElementCount === 0) {
    const own = view = Coppice.cover({ map, tiles: map.dataset.tiles, attribution: map.dataset.attribution, onSite: toggle });
    indexOf = new Map();
    const response = await fetch(map.parentElement.dataset.drawing), data = response.ok && await response.json();
    if (!data || own !== view) return;
    view.update(data);
    indexOf = new Map(data.sites.ids.map((id, index) => [id, index]));
  }
  if (map) mark();
}

addEventListener('input', ({ target }) => target === field() && mark());
