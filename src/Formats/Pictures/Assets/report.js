const rows = [...document.querySelectorAll('#parts tbody tr')], map = document.getElementById('map');
const view = Coppice.cover({
  map,
  loads: document.getElementById('loads'),
  onSelect: part => rows.forEach((row, index) => row.classList.toggle('selected', index === part)),
});
view.update(JSON.parse(document.getElementById('drawing').textContent));
rows.forEach((row, index) => row.querySelector('button').addEventListener('click', () => {
  view.select(row.classList.contains('selected') ? -1 : index);
  map.scrollIntoView({ block: 'nearest' });
}));
