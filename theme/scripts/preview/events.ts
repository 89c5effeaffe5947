import { PREVIEW_PATH } from "../../../src/dev/protocol.ts";

const CHANNEL = "coldframe-preview";

/** Calls back after each rebuild and each reconnection. A browser allows six connections a host, so tabs share one. */
export function onRevision(callback: () => void): void {
  if (!navigator.locks) return listenWhileVisible(callback);
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = callback;
  // The lock is held until this tab goes, and then passes to another.
  void navigator.locks.request(CHANNEL, () => {
    connect(() => {
      channel.postMessage("");
      callback();
    });
    return new Promise(() => undefined);
  });
}

/** A fallback for plain-HTTP addresses other than localhost, where browsers offer no locks. */
function listenWhileVisible(callback: () => void): void {
  let disconnect: (() => void) | undefined;
  const follow = (): void => {
    disconnect?.();
    disconnect = document.hidden ? undefined : connect(callback);
  };
  document.addEventListener("visibilitychange", follow);
  follow();
}

function connect(callback: () => void): () => void {
  let retry: number | undefined;
  let source: EventSource;
  const open = (): void => {
    source = new EventSource(`${PREVIEW_PATH}events`);
    source.onmessage = callback;
    // Some browsers give up for good on a refused connection.
    source.onerror = () => {
      source.close();
      retry = setTimeout(open, 500);
    };
  };
  open();
  return () => {
    clearTimeout(retry);
    source.close();
  };
}
