// State that this tab keeps across a reload. The server stores the edits themselves.

export const recall = (key) => JSON.parse(sessionStorage.getItem(key));

/** Store the result of `valueNow` when the page is unloaded. */
export function rememberOnLeaving(key, valueNow) {
  window.addEventListener("pagehide", () => {
    try {
      sessionStorage.setItem(key, JSON.stringify(valueNow()));
    } catch {
      // The value is too large to store, and an older one would be wrong.
      sessionStorage.removeItem(key);
    }
  });
}
