//! Measures the budgets. Each line of output is a row of a Markdown table: work, budget, result and ratio.

mod baselines;
mod corpus;
mod growth;
mod measure;
mod memory;
mod reference;
mod servers;
mod teams;

fn main() {
    coterie_app::work_if_asked();
    let given: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = given.iter().map(String::as_str).collect();
    if let ["child", home, calls] = names[..] {
        return measure::as_child(home, calls);
    }
    if let ["export", path] = names[..] {
        return println!("{} bytes of text", corpus::write_export(path.as_ref(), reference::CONVERSATIONS));
    }
    println!("| Work | Budget | Result | Ratio |\n|---|---|---|---|");
    for name in if names.is_empty() { vec!["reference", "notes", "presence"] } else { names } {
        match name {
            "reference" => reference::all(),
            "tenfold" => reference::tenfold(),
            "notes" => teams::notes(),
            "presence" => teams::presence(),
            "age" => teams::age(),
            "crowd" => teams::crowd(),
            "minio" => servers::reference(),
            "members" => servers::team(),
            "growth" => growth::all(),
            "memory" => memory::quality(),
            "recall" => memory::speed(),
            _ => panic!("there is no benchmark called {name}"),
        }
    }
    coterie_app::App::exit(0)
}
