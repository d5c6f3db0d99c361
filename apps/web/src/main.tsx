import { render } from "preact";
import { App } from "./app";
import "./styles/base.css";
import "./styles/home.css";
import "./styles/drawing.css";

render(<App />, document.getElementById("app") as HTMLElement);
