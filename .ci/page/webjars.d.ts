// The libraries that the page loads from WebJars. Their versions in package.json are pom.xml's.
declare const ace: typeof import("ace-builds");

declare module "*/uPlot.esm.js" {
  import uPlot from "uplot";
  export default uPlot;
}
