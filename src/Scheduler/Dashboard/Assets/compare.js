// Draws the two covers of a comparison.
for (const map of document.querySelectorAll('[data-drawing]')) {
  const view = Coppice.cover({ map, tiles: map.dataset.tiles, attribution: map.dataset.attribution });
  fetch(map.dataset.drawing).then(response => response.ok && response.json()).then(data => data && view.update(data));
}
