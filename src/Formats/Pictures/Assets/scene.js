// The sites and parts of one drawing, arranged for painting and for finding what is under the pointer.

const WORLD = 360;

/** Lines as indexes of points. A negative number stands for one of the bends, which begin at `first`. */
const withBends = (lines, first) => lines.map(line => line.map(point => (point < 0 ? first + ~point : point)));

class Scene {
  /** With `flipped`, a plane is shown the other way than it was sent: upright if it came turned, and turned if not. */
  constructor(sites, flipped) {
    const [left, top, step] = sites.origin;
    const turn = (x, y) => (!flipped ? [x, y] : sites.turned ? [-y, x] : [y, -x]);
    const count = sites.x.length;
    Object.assign(
      this, { count, ids: sites.ids, credit: sites.credit, borders: sites.borders, geographic: sites.geographic, turned: sites.turned !== flipped });
    this.marked = [];
    this.place = (x, y) => turn(left + step * x, top + step * y);
    // The points are the sites, then the bends of the roads, then those of the cover.
    this.addPoints(0, sites);
    this.addPoints(count, sites.bends);
    this.roads = withBends(sites.roads, count);
    this.fixed = this.x.length;
    this.all = Int32Array.from(sites.x.keys());
    this.extent = this.boxOf([this.all]);
    const [[ax, ay], [bx, by]] = [turn(...sites.focus.slice(0, 2)), turn(...sites.focus.slice(2))];
    this.focus = [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
    this.extent = this.extent.map((edge, side) => (side < 2 ? Math.min : Math.max)(edge, this.focus[side]));
    this.byX = this.all.slice().sort((a, b) => this.x[a] - this.x[b]);
  }

  /** Replaces the points from one index on. */
  addPoints(first, { x, y }) {
    const [xs, ys] = [new Float64Array(first + x.length), new Float64Array(first + x.length)];
    if (first > 0) {
      xs.set(this.x.subarray(0, first));
      ys.set(this.y.subarray(0, first));
    }
    for (let at = 0; at < x.length; at++) [xs[first + at], ys[first + at]] = this.place(x[at], y[at]);
    Object.assign(this, { x: xs, y: ys });
  }

  setCover(data) {
    this.data = data;
    this.addPoints(this.fixed, data.bends);
    this.owner = new Int32Array(this.count).fill(-1);
    // What a tooltip says of a site that is in no part.
    this.roles = new Map([...data.depots.map(site => [site, ['Depot']]), ...data.skipped.map(({ site, reason }) => [site, ['Skipped', reason]])]);
    this.parts = data.parts.map((part, index) => {
      for (const site of part.sites) this.owner[site] = index;
      const lines = withBends(part.lines, this.fixed), passed = withBends(part.passed ?? [], this.fixed);
      return { ...part, lines, passed, colour: data.palette[part.colour], box: this.boxOf([part.sites, ...lines, ...passed]) };
    });
  }

  boxOf(lists) {
    let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
    for (const list of lists) {
      for (const site of list) {
        left = Math.min(left, this.x[site]);
        right = Math.max(right, this.x[site]);
        top = Math.min(top, this.y[site]);
        bottom = Math.max(bottom, this.y[site]);
      }
    }
    return [left, top, right, bottom];
  }

  /** The site nearest to the middle of a part, which carries its number. */
  anchorOf(part) {
    const mean = axis => part.sites.reduce((sum, site) => sum + axis[site], 0) / part.sites.length;
    if (part.anchor === undefined) {
      const [x, y] = [mean(this.x), mean(this.y)];
      const away = site => Math.hypot(this.x[site] - x, this.y[site] - y);
      part.anchor = part.sites.reduce((best, site) => (away(site) < away(best) ? site : best));
    }
    return part.anchor;
  }

  /** The sites whose x is within a range. */
  between(left, right) {
    const first = limit => {
      let low = 0, high = this.count;
      while (low < high) {
        const middle = (low + high) >> 1;
        if (this.x[this.byX[middle]] < limit) low = middle + 1; else high = middle;
      }
      return low;
    };
    return this.byX.subarray(first(left), first(right));
  }

  countIn([left, top, right, bottom]) {
    let count = 0;
    for (const site of this.between(left, right)) count += this.y[site] >= top && this.y[site] <= bottom;
    return count;
  }

  /** The nearest site within a radius, or -1. */
  nearest(x, y, radius) {
    let best = -1, least = radius * radius;
    for (const site of this.between(x - radius, x + radius)) {
      const squared = (this.x[site] - x) ** 2 + (this.y[site] - y) ** 2;
      if (squared < least) [best, least] = [site, squared];
    }
    return best;
  }
}

