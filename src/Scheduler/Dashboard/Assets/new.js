// Posts the new-job forms without leaving the page, so that the chosen files and all that was typed stay as they are.
import { showSites } from './depots.js';
import { morph, parse } from './morph.js';
import { send } from './send.js';

/** For each of the page's handlers, the elements that its answer replaces. */
const CHANGES = { Kind: ['question'], Read: ['reading', 'question'], Example: ['reading', 'question'], Run: ['question'] };
const byId = id => document.getElementById(id);
const main = document.querySelector('main');
let latest;

async function post(handler, body) {
  const running = handler === 'Run', shown = byId(running ? 'run' : 'read'), most = byId('read').dataset.mostMegabytes;
  const fail = message => byId(running ? 'run-error' : 'file-error').textContent = message;
  const files = [...body.values()].filter(value => value.size > 0);
  if (files.reduce((sum, file) => sum + file.size, 0) > most * 2 ** 20) {
    return fail(`${files.length > 1 ? 'The files together are' : 'The file is'} over this server's limit of ${most} MB. A file may be gzipped.`);
  }
  latest?.abort();
  const { signal } = latest = new AbortController(), url = new URL(`?handler=${handler}`, location.href).href;
  let leaving = false;
  body.set('kind', byId('kind').elements.kind.value);
  shown.ariaBusy = true;
  try {
    const answer = await send(url, body, running ? null : byId('sending'), signal);
    leaving = answer.responseURL !== url;
    if (leaving) location.assign(answer.responseURL);
    else if (answer.status !== 200) fail(reasonFor(answer));
    else show(parse(answer.responseText), handler);
  } catch (error) {
    if (error instanceof Error) throw error;
    if (!signal.aborted) fail(`The server does not answer${running ? '. Try again.' : ', or the file has changed. Choose it again.'}`);
  } finally {
    if (!leaving && (running || !signal.aborted)) shown.ariaBusy = null;
  }
}

function read(removed) {
  const body = new FormData(byId('read'));
  if (removed) body.set('remove', removed);
  post('Read', body);
}

function reasonFor(answer) {
  if (answer.status === 401) return 'You are signed out. Reload the page to sign in.';
  const isProblem = answer.getResponseHeader('Content-Type')?.includes('json');
  const reason = isProblem ? JSON.parse(answer.responseText).detail : parse(answer.responseText).querySelector('main p')?.textContent;
  return reason ?? `The server answered ${answer.status}. Reload the page, and try again.`;
}

function show(page, handler) {
  // An example and another kind of job each come with a question, which replaces the one that is there.
  if (handler === 'Example' || handler === 'Kind') byId('run')?.remove();
  if (handler === 'Example') byId('read').reset();
  const restore = handler === 'Read' ? keepWeights() : null;
  for (const id of CHANGES[handler]) morph(byId(id), page.getElementById(id));
  restore?.();
  if (handler === 'Kind') showKind(page);
  // The server has these now, and the form their ids.
  for (const input of main.querySelectorAll('.side-file [type=file][hidden]')) input.value = '';
  // A reader's error names the option that would settle it.
  if (/--[a-z]/.test(byId('file-error').textContent)) byId('read-options').open = true;
  const faults = [...document.querySelectorAll('#run [aria-invalid]')];
  faults.forEach(field => field.closest('details')?.setAttribute('open', ''));
  (faults[0] ?? (handler === 'Example' ? byId('start') : null))?.focus({ preventScroll: faults.length === 0 });
  prepare();
}

/** Roads or another file may bring other weights. What was typed then follows its weight, and not its field's position. */
function keepWeights() {
  const bounds = () => [...main.querySelectorAll('#run input[name^=bound-]')], chosen = byId('field-weight')?.value;
  const typed = new Map(bounds().map(input => [input.dataset.weight, input.value]));
  return () => {
    for (const input of bounds()) input.value = typed.get(input.dataset.weight) ?? '';
    const select = byId('field-weight');
    if (select) select.value = [...select.options].some(option => option.value === chosen) ? chosen : select.dataset.given;
  };
}

/** The files stay as they were read, unless the new kind would read them otherwise. */
function showKind(page) {
  const onRoads = () => ['on-roads', 'roads-field'].map(id => byId(id).hidden).join(), before = onRoads();
  for (const id of ['offer', 'file-hint']) morph(byId(id), page.getElementById(id));
  for (const id of ['on-roads', 'roads-field']) byId(id).hidden = page.getElementById(id).hidden;
  const matters = byId('roads-stored') || byId('field-travel').selectedIndex > 0;
  if (byId('file').files.length > 0 && (!byId('run') || (matters && onRoads() !== before))) read();
}

function prepare() {
  const zone = byId('field-timeZone');
  if (zone) zone.value ||= Intl.DateTimeFormat().resolvedOptions().timeZone;
  showSites();
}

main.addEventListener('submit', event => {
  const form = event.target;
  event.preventDefault();
  if (form.id === 'read') read();
  else if (form.id === 'example') post('Example', new FormData(form));
  else if (form.id === 'run' && !form.ariaBusy && !byId('read').ariaBusy) post('Run', new FormData(form));
});
main.addEventListener('click', ({ target }) => {
  // Choosing the same file again, once it is mended, would otherwise be no change.
  if (target.type === 'file') target.value = '';
  if (target.dataset.removes) read(target.dataset.removes);
});
main.addEventListener('change', ({ target }) => {
  if (target.name === 'kind') {
    history.replaceState(null, '', `?kind=${target.value}`);
    // A read that is under way would be lost, so it begins again for the new kind.
    if (byId('read').ariaBusy && byId('file').files.length > 0) byId('run')?.remove();
    post('Kind', new FormData(byId('run') ?? byId('example')));
  } else if (target.files?.length > 0 || (target.name === 'travel' && byId('file').files.length > 0)) {
    read();
  }
});

// The form stays busy while the job's page loads, so that it is not run twice; coming back frees it.
addEventListener('pageshow', () => byId('run')?.removeAttribute('aria-busy'));

// Files of sites may be dropped anywhere but on the input for another file.
const hasFiles = event => byId('file') && event.dataTransfer.types.includes('Files') && !event.target.matches('.side-file input');
addEventListener('dragover', event => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  main.classList.add('dragging');
});
addEventListener('dragleave', () => main.classList.remove('dragging'));
addEventListener('drop', event => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  main.classList.remove('dragging');
  byId('file').files = event.dataTransfer.files;
  read();
});
prepare();
