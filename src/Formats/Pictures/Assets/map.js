// The map. A picture of the cover is painted off screen, a few milliseconds at a time. Each frame only places the last
// finished picture under the current view, so moving stays smooth however many sites there are.

const SLICE_MS = 8, REST_MS = 90;

/** In pixels: the strip at the right that the buttons take, which a fitted view keeps clear. */
const CONTROLS_WIDTH = 54;

class CoverMap {
  /** `choice` holds the hovered and selected part, which the load chart shares. */
  constructor(root, choice, { tiles, attribution, onSite, onMove }) {
    Object.assign(
      this, { root, choice, attribution, onSite, onMove, flipped: false, site: -1, pinned: -1, view: { x: 0, y: 0, scale: 1, width: 0, height: 0 } });
    root.classList.add('cover-map');
    root.hidden = true;
    this.canvas = element('canvas', '', root);
    this.canvas.tabIndex = 0;
    this.canvas.setAttribute('role', 'application');
    this.canvas.ariaLabel = 'Map of the cover. Arrows move, plus and minus zoom, 0 shows all, N and P go through the parts.'
      + ' Enter picks the site nearest to the middle.';
    const controls = element('div', 'cover-controls', root);
    const button = (text, label, action) => {
      const made = Object.assign(element('button', '', controls, text), { type: 'button', title: label, ariaLabel: label });
      made.addEventListener('click', action);
      return made;
    };
    button('+', 'Zoom in', () => this.zoom(1.6));
    button('\u2212', 'Zoom out', () => this.zoom(1 / 1.6));
    button('All', 'Show all sites', () => this.fitAll());
    this.turner = button('\u21bb', 'Turn the map', () => this.turn());
    const legend = element('div', 'cover-legend', root);
    [this.ruler, this.remark] = [element('span', 'cover-ruler', legend), element('span', '', legend)];
    this.credit = element('div', 'cover-credit', root);
    this.tip = Object.assign(element('div', 'cover-tip', root), { hidden: true, role: 'status' });
    this.tiles = tiles ? new Tiles(tiles, () => this.request()) : null;
    listen(this.canvas, this);
  }

  update(data) {
    const first = !this.scene;
    if (data.sites) this.scene = new Scene(this.sites = data.sites, this.flipped);
    if (!this.scene) return;
    this.scene.setCover(data);
    this.scene.marked = this.marked ?? [];
    this.root.hidden = false;
    this.turner.hidden = this.scene.geographic;
    this.credit.textContent = [this.tiles && this.scene.geographic && this.attribution, this.scene.credit].filter(Boolean).join(' \u00b7 ');
    this.credit.hidden = !this.credit.textContent;
    if (first) this.fitted = this.scene.focus;
    this.refresh();
  }

  /** After a change of size, theme or data. A view that the user has moved stays where it is. */
  refresh() {
    Object.assign(this.view, { width: this.root.clientWidth, height: this.root.clientHeight });
    if (!this.scene || !this.view.width) return;
    this.theme = themeOf(this.canvas);
    if (this.fitted) this.fit(this.fitted);
    this.overview = this.job = null;
    this.moved(0);
  }

  scaleFor([left, top, right, bottom]) {
    const [west, north, east, south] = this.scene.extent, least = Math.max(east - west, south - north) / 1e3 || 0.01;
    const across = this.view.width - this.margin - CONTROLS_WIDTH, down = this.view.height - 2 * this.margin;
    return Math.min(across / (right - left || least), down / (bottom - top || least));
  }

  get margin() { return Math.min(32, this.view.width / 20); }

  fit(box, most = Infinity) {
    const scale = Math.min(most, this.scaleFor(box)), shift = (CONTROLS_WIDTH - this.margin) / 2 / scale;
    Object.assign(this.view, { x: (box[0] + box[2]) / 2 + shift, y: (box[1] + box[3]) / 2, scale });
    this.moved(0);
  }

  fitAll() { this.fit(this.fitted = this.scene.extent); }

  show(index) {
    if (!this.scene?.parts[index]) return;
    const [left, top, right, bottom] = this.scene.parts[index].box, margin = Math.max(right - left, bottom - top) / 4;
    this.fitted = null;
    this.fit([left - margin, top - margin, right + margin, bottom + margin], margin ? Infinity : this.view.scale);
  }

  turn() {
    const { data } = this.scene;
    this.flipped = !this.flipped;
    this.scene = this.picture = null;
    this.update({ ...data, sites: this.sites });
  }

  pan(right, down) {
    this.view.x -= right / this.view.scale;
    this.view.y -= down / this.view.scale;
    this.fitted = null;
    this.moved(REST_MS);
  }

  zoom(factor, x = this.view.width / 2, y = this.view.height / 2) {
    const { view } = this, whole = this.scaleFor(this.scene.extent), [dx, dy] = [x - view.width / 2, y - view.height / 2];
    const scale = Math.max(whole / 8, Math.min(whole * 2e4, view.scale * factor));
    Object.assign(view, { x: view.x + dx / view.scale - dx / scale, y: view.y + dy / view.scale - dy / scale, scale });
    this.pan(0, 0);
  }

  /** The pointer is here; with no arguments, it has left. */
  point(x, y) {
    const { scene, view } = this, [left, top] = boxOfView(view);
    this.site = x === undefined ? -1 : scene.nearest(left + x / view.scale, top + y / view.scale, 18 / view.scale);
    const part = this.site < 0 ? -1 : scene.owner[this.site];
    const about = part >= 0 ? describe(scene.data, part) : scene.roles.get(this.site) ?? [];
    showTip(this.tip, this.site < 0 ? null : [scene.ids[this.site], ...about], x, y);
    this.choice.hover(part);
    this.request();
  }

  tap(x, y) {
    this.point(x, y);
    const site = this.site, again = this.choice.hovered === this.choice.selected && (site === this.pinned || !this.onSite);
    this.pinned = again ? -1 : site;
    this.choice.select(again ? -1 : this.choice.hovered, false);
    if (site >= 0) this.onSite?.(site, this.scene.ids[site]);
  }

  /** Picks the site that is nearest to the middle of the view. */
  tapMiddle() {
    const { scene, view } = this, site = scene.nearest(view.x, view.y, Math.hypot(view.width, view.height) / 2 / view.scale);
    if (site >= 0) this.tap(view.width / 2 + (scene.x[site] - view.x) * view.scale, view.height / 2 + (scene.y[site] - view.y) * view.scale);
  }

  /** Rings a site, and brings it into view. */
  pin(site) {
    const { scene, view } = this, [left, top, right, bottom] = boxOfView(view);
    this.pinned = site;
    if (site >= 0 && !(scene.x[site] > left && scene.x[site] < right && scene.y[site] > top && scene.y[site] < bottom))
      this.pan((view.x - scene.x[site]) * view.scale, (view.y - scene.y[site]) * view.scale);
    this.request();
  }

  mark(sites) {
    this.marked = sites;
    if (this.scene) this.scene.marked = sites;
    this.refresh();
  }

  /** The site that a drag from here carries: the ringed one, if sites may be moved. Otherwise -1. */
  carriedFrom(x, y) {
    this.point(x, y);
    return this.onMove && this.site >= 0 && this.site === this.pinned && this.scene.owner[this.site] >= 0 ? this.site : -1;
  }

  /** Gives a site to the part of the site that it is dropped on. */
  drop(site, x, y) {
    this.point(x, y);
    const part = this.site < 0 ? -1 : this.scene.owner[this.site];
    if (part >= 0 && part !== this.scene.owner[site]) this.onMove(this.scene.ids[site], part);
  }

  /** Selects the next part or the one before; with 0, none. */
  step(by) {
    const count = this.scene.parts.length, from = this.choice.selected;
    const next = by === 0 || count === 0 ? -1 : from < 0 ? (by > 0 ? 0 : count - 1) : (from + by + count) % count;
    this.choice.select(next, true);
    showTip(this.tip, next < 0 ? null : describe(this.scene.data, next), 0, 0);
  }

  /** A small cover is painted again on every frame, and a large one once the view has rested. */
  moved(rest) {
    this.job = null;
    this.due = performance.now() + (this.scene.x.length + this.scene.roads.length < 3000 ? 0 : rest);
    this.stale = true;
    this.root.dataset.state = 'drawing';
    this.site = -1;
    this.tip.hidden = true;
    this.request();
  }

  request() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (!this.theme) return;
      if (this.stale && performance.now() >= this.due) this.work();
      if (this.stale) this.request();
      this.compose();
    });
  }

  work() {
    if (!this.job) {
      const view = { ...this.view }, canvas = this.spare ?? document.createElement('canvas');
      const painter = new Painter(fresh(canvas, view.width, view.height), this.scene, view, this.theme);
      this.job = { view, canvas, painter, steps: painter.everything() };
      this.spare = canvas;
    }
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      if (!this.job.steps.next().done) continue;
      this.spare = this.picture === this.overview ? null : this.picture?.canvas;
      this.picture = this.job;
      // The widest picture so far fills the edges while the view moves.
      if (!this.overview || this.picture.view.scale < this.overview.view.scale) this.overview = this.picture;
      [this.job, this.stale] = [null, false];
      this.annotate();
      return;
    }
  }

  compose() {
    const { view, choice, scene } = this, context = fresh(this.canvas, view.width, view.height), [left, top] = boxOfView(view);
    const place = ({ view: then }) => {
      const [x, y] = boxOfView(then), ratio = view.scale / then.scale;
      return [(x - left) * view.scale, (y - top) * view.scale, then.width * ratio, then.height * ratio];
    };
    this.root.dataset.state = this.stale ? 'drawing' : 'drawn';
    if (!this.picture) return;
    context.globalAlpha = choice.selected >= 0 ? 0.3 : 1;
    if (this.stale && this.overview && this.overview !== this.picture) {
      context.drawImage(this.overview.canvas, ...place(this.overview));
      context.clearRect(...place(this.picture));
    }
    context.drawImage(this.picture.canvas, ...place(this.picture));
    context.globalAlpha = 1;
    const parts = [choice.selected, choice.hovered].filter(index => scene.parts[index]);
    if (parts.length > 0 || this.site >= 0 || this.pinned >= 0) {
      const painter = new Painter(context, scene, view, this.theme, this.picture.painter.crowd);
      for (const index of parts) painter.highlight(index);
      for (const site of [this.site, this.pinned].filter(site => site >= 0)) painter.ring(site);
    }
    if (this.tiles && scene.geographic) {
      Object.assign(context, { globalCompositeOperation: 'destination-over', globalAlpha: 0.55 });
      this.tiles.paint(context, view, !this.stale);
      Object.assign(context, { globalCompositeOperation: 'source-over', globalAlpha: 1 });
    }
  }

  annotate() {
    const { scene, view } = this, perPixel = (scene.geographic ? 111.195 / Math.cosh(view.y * Math.PI / 180) : 1) / view.scale;
    const power = 10 ** Math.floor(Math.log10(120 * perPixel));
    const length = power * [5, 2, 1].find(step => step * power <= 120.01 * perPixel);
    this.ruler.style.width = `${length / perPixel}px`;
    this.ruler.textContent = !scene.geographic ? figure(length) : length < 1 ? `${figure(1000 * length)} m` : `${figure(length)} km`;
    const outside = this.fitted ? scene.count - scene.countIn(boxOfView(view)) : 0;
    const far = outside && `${figure(outside)} far site${outside === 1 ? '' : 's'} out of view`;
    const skipped = scene.data.skipped.length > 0 && '\u2715 skipped';
    const dashes = scene.data.coversEdges && 'solid: served, dashed: passed';
    this.remark.textContent = [scene.turned && 'x \u2191  y \u2190', skipped, dashes, far].filter(Boolean).join(' \u00b7 ');
  }
}

