// What every page does: it keeps itself up to date, shows times in the reader's zone, and explains its charts.
import { morph, parse } from './morph.js';

const PATIENCE_MS = 15_000;
const main = document.querySelector('main'), offline = document.getElementById('offline');
const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

function localise(root) {
  for (const time of root.querySelectorAll('time.local')) {
    time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  }
}

async function refresh() {
  const response = await fetch(location.href, { signal: AbortSignal.timeout(PATIENCE_MS) });
  // Signed out, or the job is gone: the server has a page for each.
  if ([401, 404].includes(response.status)) return location.reload();
  if (!response.ok) throw new Error(response.statusText);
  const page = parse(await response.text());
  localise(page);
  morph(main, page.querySelector('main'));
  document.title = page.title;
  document.dispatchEvent(new Event('refreshed'));
}

/** A hidden tab asks for nothing, and a page that is slow to make asks seldom. */
async function keepLive() {
  for (let took = 0; main.dataset.refresh > 0;) {
    await pause(Math.max(1000 * main.dataset.refresh, Math.min(4 * took, PATIENCE_MS)));
    if (document.hidden) await new Promise(resolve => document.addEventListener('visibilitychange', resolve, { once: true }));
    const began = performance.now();
    offline.hidden = await refresh().then(() => true, () => false);
    took = performance.now() - began;
  }
}

function explainCharts() {
  const tip = document.body.appendChild(Object.assign(document.createElement('div'), { className: 'tip', hidden: true, ariaHidden: true }));
  const show = ({ target, clientX, clientY }) => {
    tip.hidden = !target.dataset?.tip;
    if (tip.hidden) return;
    tip.textContent = target.dataset.tip;
    tip.style.left = `${Math.max(4, Math.min(clientX + 12, document.documentElement.clientWidth - tip.offsetWidth - 4))}px`;
    tip.style.top = `${Math.max(4, clientY - tip.offsetHeight - 10)}px`;
  };
  addEventListener('pointermove', show);
  addEventListener('pointerdown', show);
  addEventListener('scroll', () => tip.hidden = true);
  addEventListener('click', ({ target }) => target.dataset?.link && location.assign(target.dataset.link));
}

function closeMenus() {
  const open = () => document.querySelector('.menu[open]');
  addEventListener('click', ({ target }) => target.closest('.menu summary, .menu form') || open()?.removeAttribute('open'));
  addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return;
    open()?.querySelector('summary').focus();
    open()?.removeAttribute('open');
  });
}

localise(document);
explainCharts();
closeMenus();
keepLive();
