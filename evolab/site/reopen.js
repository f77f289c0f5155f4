// JupyterLite takes the notebook's name out of the address, so a reload would show an empty desk.
{
  const key = `evolab notebook at ${location.pathname}`;
  const address = new URL(location);
  if (!address.searchParams.has("path") && sessionStorage.getItem(key)) {
    address.searchParams.set("path", sessionStorage.getItem(key));
    history.replaceState(null, "", address);
  }
  addEventListener("pagehide", () => {
    const open = window.jupyterapp?.shell.currentWidget?.context?.path;
    sessionStorage.setItem(key, open ?? address.searchParams.get("path") ?? "");
  });
}
