// Posts a form's data. Where that takes long, it shows how much has been sent, and then how long the server has been reading.
const QUICK_MS = 400;
const megabytes = bytes => (bytes / 2 ** 20).toFixed(1);

/**
 * `meter` holds a progress bar and its caption, or is null; `signal` gives the request up.
 * It resolves with the XMLHttpRequest, since fetch reports nothing of an upload.
 */
export function send(url, body, meter, signal) {
  const request = new XMLHttpRequest(), [bar, caption] = meter?.children ?? [];
  let sent = 0, total = 0, sentAt;
  const show = () => {
    meter.hidden = false;
    if (sentAt) bar.removeAttribute('value');
    else bar.value = sent / (total || 1);
    caption.textContent = sentAt
      ? `The server is reading: ${Math.round((performance.now() - sentAt) / 1000)} s`
      : `Sent ${megabytes(sent)} of ${megabytes(total)} MB`;
  };
  const timer = meter && setInterval(show, QUICK_MS);
  request.upload.onprogress = event => ({ loaded: sent, total } = event);
  request.upload.onload = () => sentAt = performance.now();
  signal.addEventListener('abort', () => request.abort());
  return new Promise((resolve, reject) => {
    request.onloadend = () => {
      clearInterval(timer);
      if (meter) meter.hidden = true;
      (request.status ? resolve : reject)(request);
    };
    request.open('POST', url);
    request.send(body);
  });
}
