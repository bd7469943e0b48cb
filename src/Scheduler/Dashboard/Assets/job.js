// The job page's map, load chart, table of parts and list of stops. They share one selection, and follow the cover as it improves or is
// edited. What is picked and moved is in the page's address, so this only asks the server for the page again.
import { morph, parse } from './morph.js';

const RETRY_MS = 2000;
const byId = id => document.getElementById(id);
const root = byId('cover'), map = byId('map');
const rows = () => [...root.querySelectorAll('.parts tbody tr')];
const rowOf = ({ target }) => target.closest('.parts tbody tr');
const query = () => new URLSearchParams(root.dataset.query);
const pickedPart = () => (query().get('part') ?? 0) - 1;
let selected = -1, drawn, drawing = false, following = false, latest = 0;

const view = Coppice.cover({
  map,
  loads: byId('loads'),
  tiles: map?.dataset.tiles,
  attribution: map?.dataset.attribution,
  onSelect(part) {
    selected = part;
    rows().forEach((row, index) => row.querySelector('button').ariaPressed = index === part);
    const row = rows()[part], list = row?.closest('.scroll');
    if (row && !list.matches(':hover, :focus-within')) list.scrollTop = row.offsetTop - list.clientHeight / 2;
    if (!following) pick(part < 0 ? {} : { part: part + 1 });
  },
  onSite: (site, id) => selected >= 0 && pick({ find: id }),
  onMove: (stop, part) => go(withMoves({ stop, to: part + 1 })),
});

const withMoves = more => `?${new URLSearchParams([...query().getAll('move').map(move => ['move', move]), ...Object.entries(more)])}`;
const pick = what => go(withMoves(what), 'replaceState');

/** Shows the page of another address in place. Only the latest request counts. */
async function go(address, record = 'pushState') {
  const turn = ++latest, response = await fetch(address).catch(() => null), text = response?.ok && await response.text();
  if (turn !== latest) return;
  if (!text) return location.assign(address);
  const page = parse(text);
  for (const id of ['headline', 'cover', 'plan']) if (byId(id) && page.getElementById(id)) morph(byId(id), page.getElementById(id));
  if (record) history[record](null, '', root.dataset.query === '?' ? location.pathname : root.dataset.query);
  await draw();
  follow();
}

/** Brings the map's selection into line with the page's. */
function follow() {
  following = true;
  if (pickedPart() !== selected) view.select(pickedPart(), false);
  view.pin(Number(root.dataset.site));
  following = false;
  const row = document.querySelector('#stops [aria-current]'), list = row?.closest('.scroll');
  if (row && !list.matches(':hover')) list.scrollTop = row.offsetTop - list.clientHeight / 2;
}

/** The sites come once; after that, only the cover. */
async function draw() {
  const moves = withMoves({}), version = root.dataset.version + moves;
  if (drawing || version === drawn) return;
  drawing = true;
  const data =
    await fetch(root.dataset.drawing + withMoves({ sites: !drawn })).then(response => response.ok ? response.json() : null).catch(() => null);
  drawing = false;
  if (data) {
    drawn = version;
    following = true;
    view.update(data);
    rows().forEach((row, index) => row.style.setProperty('--tone', data.palette[data.parts[index]?.colour] ?? ''));
    follow();
  }
  setTimeout(draw, data ? 0 : RETRY_MS);
}

root.addEventListener('click', event => {
  const part = rowOf(event)?.sectionRowIndex;
  if (part !== undefined) view.select(part === selected ? -1 : part);
});
root.addEventListener('pointerover', event => event.target.closest('#parts') && view.hover(rowOf(event)?.sectionRowIndex ?? -1));
root.addEventListener('pointerleave', () => view.hover(-1));
document.addEventListener('click', event => {
  const link = event.target.closest('a[data-plan]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(link.href);
});
document.addEventListener('submit', event => {
  if (!event.target.matches('[data-plan]')) return;
  event.preventDefault();
  go(`${event.target.action}?${new URLSearchParams(new FormData(event.target))}`);
});
addEventListener('popstate', () => go(location.href, null));
document.addEventListener('refreshed', draw);
draw();
