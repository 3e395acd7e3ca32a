// Names this tab to the server, in a header of its socket and never in an address.
(() => {
  const fresh = () => [...crypto.getRandomValues(new Uint8Array(16))]
    .map((byte) => byte.toString(16).padStart(2, "0")).join("");
  let name = fresh();
  try {
    // A duplicated tab starts with a copy of this storage, made while the first was still open.
    const reloaded = document.wasDiscarded || performance.getEntriesByType("navigation")[0]?.type === "reload";
    if (reloaded || !sessionStorage.getItem("fjscore-open")) name = sessionStorage.getItem("fjscore-tab") ?? name;
    sessionStorage.setItem("fjscore-tab", name);
    const open = () => sessionStorage.setItem("fjscore-open", "yes");
    open();
    addEventListener("pageshow", open);
    addEventListener("pagehide", () => sessionStorage.removeItem("fjscore-open"));
  } catch {
    // Storage is forbidden, so the name lasts until the page is left.
  }
  window.WebSocket = class extends WebSocket {
    constructor(address, protocols = []) {
      const own = protocols[0] === "streamlit" ? [...protocols, `fjscore-tab.${name}`] : protocols;
      super(address, own);
    }
  };
})();
