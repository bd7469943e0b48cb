// The load chart: for each weight, a bar for each part inside the outline of its bound, heaviest first.

const WIDEST_BAR = 64, CHART_FOOT = 18;

class LoadChart {
  constructor(root, choice) {
    Object.assign(this, { root, choice, rows: [] });
    root.classList.add('cover-loads');
  }

  update(data) {
    this.data = data;
    this.order = [...data.parts.keys()].sort((a, b) => data.parts[b].loads[0] - data.parts[a].loads[0]);
    this.root.hidden = data.parts.length === 0;
    if (this.rows.length !== data.weights.length) {
      this.root.replaceChildren();
      this.rows = data.weights.map(() => this.addRow());
    }
    this.refresh();
  }

  addRow() {
    const row = element('figure', '', this.root), caption = element('figcaption', '', row);
    const [name, detail] = [element('strong', '', caption), element('span', '', caption)];
    const canvas = Object.assign(element('canvas', '', row), { role: 'img' });
    const tip = Object.assign(element('div', 'cover-tip', row), { hidden: true });
    const partAt = event => this.order[Math.floor(event.offsetX / this.pitch)] ?? -1;
    canvas.addEventListener('pointermove', event => {
      const part = partAt(event);
      showTip(tip, part < 0 ? null : describe(this.data, part), event.offsetX, event.offsetY);
      this.choice.hover(part);
    });
    canvas.addEventListener('pointerleave', () => {
      tip.hidden = true;
      this.choice.hover(-1);
    });
    canvas.addEventListener('click', event => this.choice.select(partAt(event) === this.choice.selected ? -1 : partAt(event), true));
    return { name, detail, canvas };
  }

  /** After a change of size, theme or data. */
  refresh() {
    for (const [weight, row] of this.rows.entries()) {
      const { parts, weights, units, leastHeaviest } = this.data, amount = value => `${figure(value)} ${units[weight]}`.trim();
      const range = list => list.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
      const [lightest, heaviest] = range(parts.map(part => part.loads[weight]));
      const [tightest, widest] = range(parts.map(part => part.bounds[weight]));
      row.floor = weight === 0 ? leastHeaviest : null;
      row.top = Math.max(heaviest, widest) || 1;
      row.name.textContent = weights[weight];
      row.detail.textContent = [
        `loads ${figure(lightest)} to ${amount(heaviest)}`,
        widest >= 0 && (tightest < widest ? `bounds ${figure(tightest)} to ${amount(widest)}` : `bound ${amount(widest)}`),
        row.floor !== null && `lower bound ${amount(row.floor)}, dashed`,
      ].filter(Boolean).join(' \u00b7 ');
      row.canvas.ariaLabel = `${weights[weight]}: ${row.detail.textContent}`;
    }
    this.paint();
  }

  paint() {
    for (const [weight, { canvas, top, floor }] of this.rows.entries()) {
      const { order, choice, data } = this, width = canvas.clientWidth;
      const context = fresh(canvas, width, canvas.clientHeight), theme = themeOf(canvas);
      const pitch = this.pitch = Math.min(WIDEST_BAR, width / order.length), numbered = pitch >= 7 * String(order.length).length + 4;
      const base = canvas.clientHeight - (numbered ? CHART_FOOT : 0), up = value => (base - 2) * value / top;
      const gap = pitch < 4 ? 0 : Math.min(8, pitch / 5), bar = Math.max(1, pitch - gap);
      Object.assign(context, { font: `11px ${theme.font}`, textAlign: 'center' });
      // With more parts than pixels, each pixel shows the heaviest of its parts.
      for (let place = 0; width > 0 && place < order.length; place += Math.max(1, 1 / pitch)) {
        const index = order[Math.floor(place)], part = data.parts[index], bound = part.bounds[weight], x = place * pitch;
        context.globalAlpha = 1;
        if (bound >= 0) {
          Object.assign(context, { fillStyle: theme.faint }).fillRect(x, base - up(bound), bar, up(bound));
          const reach = Math.max(1, pitch) - (place + 1 < order.length ? 0 : gap);
          Object.assign(context, { fillStyle: theme.ink }).fillRect(x, base - up(bound) - 1.5, reach, 1.5);
        }
        if (numbered) Object.assign(context, { fillStyle: theme.ink }).fillText(index + this.data.first, x + bar / 2, base + 14);
        const chosen = [choice.selected, choice.hovered];
        context.globalAlpha = chosen.includes(index) || Math.max(...chosen) < 0 ? 1 : 0.4;
        context.fillStyle = data.palette[pitch < 4 ? 0 : part.colour];
        context.fillRect(x, base - up(part.loads[weight]), bar, up(part.loads[weight]));
      }
      context.globalAlpha = 1;
      context.fillStyle = theme.ink;
      for (let x = 0; floor !== null && x < pitch * order.length - gap; x += 9) context.fillRect(x, base - up(floor), 5, 1.5);
    }
  }
}

