// Saves the shopper a click. Coming Back from the gateway must not send them straight there again.
if (performance.getEntriesByType('navigation')[0]?.type !== 'back_forward') {
  document.getElementById('hand-over').submit();
}
