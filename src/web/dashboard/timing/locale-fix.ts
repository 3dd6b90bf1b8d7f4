// On a computer with no language set, WebKit calls the language "C". uPlot throws at that as it loads, and the page stays blank.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en' });
}
