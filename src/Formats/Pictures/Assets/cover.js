/**
 * Coppice.cover({ map, loads, tiles, attribution, onSelect, onSite, onMove }) draws a cover.
 *
 *   map, loads   empty elements for the map and the load chart; either may be left out, and each hides while it has nothing to show
 *   tiles        a URL with {z}, {x} and {y}, for a base map under geographic sites; attribution is its credit, as text
 *   onSelect     called with the selected part's index, or -1
 *   onSite       called with the index and the id of a site that is picked
 *   onMove       called with a site's id and a part's index, when the picked site is dragged onto that part
 *
 * It returns { update(data), select(index, show), hover(index), pin(site), mark(sites) }. `update` keeps the view, and the sites if the
 * data has none. `pin` rings a site, and `mark` draws some as depots.
 * The map element's data-state is "drawn" whenever its picture is complete.
 */
function cover({ map: mapRoot, loads: loadsRoot, tiles, attribution, onSelect, onSite, onMove } = {}) {
  const choice = {
    hovered: -1,
    selected: -1,
    hover(index) {
      if (index === this.hovered) return;
      this.hovered = index;
      repaint();
    },
    select(index, show) {
      this.selected = index;
      if (show) map?.show(index);
      repaint();
      onSelect?.(index);
    },
  };
  const map = mapRoot && new CoverMap(mapRoot, choice, { tiles, attribution, onSite, onMove });
  const chart = loadsRoot && new LoadChart(loadsRoot, choice);
  const views = [map, chart].filter(Boolean), refresh = () => views.forEach(view => view.refresh());

  function repaint() {
    map?.request();
    chart?.paint();
  }

  for (const view of views) new ResizeObserver(() => view.refresh()).observe(view.root);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', refresh);
  new MutationObserver(refresh).observe(document.documentElement, { attributes: true });

  return {
    update(data) {
      // A new cover numbers its parts afresh.
      if (choice.selected >= 0) onSelect?.(-1);
      choice.selected = choice.hovered = -1;
      views.forEach(view => view.update(data));
    },
    select: (index, show = true) => choice.select(index, show),
    pin: site => map?.scene && map.pin(site),
    mark: sites => map?.mark(sites),
    hover: index => choice.hover(index),
  };
}

window.Coppice = { ...window.Coppice, cover };
