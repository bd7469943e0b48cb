// Turns mouse, wheel, touch and keys on an element into what the map should do.

function listen(target, map) {
  const pointers = new Map();
  let travelled = 0, carried = -1;
  const place = event => {
    const { left, top } = target.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  // The middle of the fingers that are down, and how far apart two of them are.
  const grip = () => {
    const [[ax, ay], [bx, by] = [ax, ay]] = [...pointers.values()];
    return [(ax + bx) / 2, (ay + by) / 2, Math.hypot(ax - bx, ay - by)];
  };

  target.addEventListener('pointerdown', event => {
    if (event.button !== 0) return;
    target.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, place(event));
    travelled = pointers.size > 1 ? Infinity : 0;
    carried = pointers.size > 1 ? -1 : map.carriedFrom(...place(event));
  });
  target.addEventListener('pointermove', event => {
    if (!pointers.has(event.pointerId)) return map.point(...place(event));
    const [x, y, spread] = grip();
    pointers.set(event.pointerId, place(event));
    const [toX, toY, toSpread] = grip();
    travelled += Math.hypot(toX - x, toY - y);
    if (carried >= 0) return map.point(toX, toY);
    map.pan(toX - x, toY - y);
    if (spread > 0 && toSpread > 0) map.zoom(toSpread / spread, toX, toY);
  });
  target.addEventListener('pointerup', event => {
    if (!pointers.delete(event.pointerId)) return;
    if (travelled < 6) map.tap(...place(event));
    else if (carried >= 0) map.drop(carried, ...place(event));
  });
  target.addEventListener('pointercancel', event => pointers.delete(event.pointerId));
  target.addEventListener('pointerleave', event => event.pointerType === 'mouse' && map.point());
  target.addEventListener('dblclick', event => map.zoom(2, ...place(event)));
  target.addEventListener('wheel', event => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 5 : 1);
    map.zoom(Math.exp(-Math.max(-300, Math.min(300, pixels)) / 400), ...place(event));
  }, { passive: false });

  const keys = {
    ArrowLeft: () => map.pan(80, 0),
    ArrowRight: () => map.pan(-80, 0),
    ArrowUp: () => map.pan(0, 80),
    ArrowDown: () => map.pan(0, -80),
    '+': () => map.zoom(1.5),
    '=': () => map.zoom(1.5),
    '-': () => map.zoom(1 / 1.5),
    0: () => map.fitAll(),
    n: () => map.step(1),
    p: () => map.step(-1),
    Enter: () => map.tapMiddle(),
    Escape: () => map.step(0),
  };
  target.addEventListener('keydown', event => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
}

