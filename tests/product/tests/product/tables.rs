//! No cell's meaning changes on its way in, and no query is wrong without a warning.

use crate::inputs::*;
use crate::prelude::*;

fn query(person: &Device, sql: &str) -> Value {
    person.call("table.query", json!({"sql": sql}))
}

fn last_column(person: &Device, id: &Value) -> Value {
    let table = person.call("table.show", json!({"id": id}));
    table["rows"].as_array().unwrap().iter().map(|row| row["cells"].as_array().unwrap().last().cloned()).collect()
}

#[test]
fn the_other_columns_show_how_numbers_are_written() {
    let (_world, ada) = alone();
    import_input(&ada, "csv-numbers");
    for table in ["commas", "points", "exponent"] {
        let answer = query(&ada, &format!("SELECT sum(n), max(n) FROM {table}"));
        assert_eq!([&answer["rows"], &answer["warnings"]], [&json!([[1271, 1250]]), &json!([])], "{table}");
    }
}

#[test]
fn what_may_be_a_code_stays_as_written_and_the_rest_gets_its_type() {
    let file = |name| String::from_utf8(bytes_of(name)).unwrap();
    let cases = [
        (file("csv-spaces.csv"), json!(["bolts, large", "nuts"])),
        (file("csv-versions.csv"), json!(["1.1", "1.10"])),
        (file("csv-phones.csv"), json!(["612 345 678", "698 765 432"])),
        (file("csv-long-dates.csv"), json!(["2023-11-03", "2024-04-07"])),
        ("a,b\nx,1.9\ny,1.10".into(), json!(["1.9", "1.10"])),
        ("a,b\nx,3.10\ny,3.11\nz,3.12".into(), json!(["3.10", "3.11", "3.12"])),
        ("a\tb\nx\t1.250\ny\t21".into(), json!(["1.250", "21"])),
        ("a,b\nx,192.168.100.200\ny,172.116.100.101".into(), json!(["192.168.100.200", "172.116.100.101"])),
        ("a,b\nx,612 345 678\ny,698 765 432".into(), json!(["612 345 678", "698 765 432"])),
        ("a,b\nx,12E3\ny,007".into(), json!(["12E3", "007"])),
        ("a,price\nx,4.50\ny,3.2".into(), json!([4.5, 3.2])),
        ("a;b\nx;1 250\ny;17".into(), json!([1250, 17])),
        ("a,b\nx,\"12,34,567\"\ny,-2".into(), json!([1234567, -2])),
        ("from,to\n25/12/2027,01/02/2028".into(), json!(["2028-02-01"])),
    ];
    let (_world, ada) = alone();
    for (csv, cells) in cases {
        assert_eq!(
            last_column(&ada, &ada.make(json!({"kind": "table", "title": "T", "body": csv})).into()),
            cells,
            "{csv}"
        );
    }
}

#[test]
fn a_doubtful_column_is_warned_of_until_it_is_given_its_type_and_keeps_its_text_through_that() {
    let (world, ada) = alone();
    assert!(import(&world, &ada, "t.csv", "a,n\nx,4\ny,\"1,250\"\nz,17")["warnings"].to_string().contains("two ways"));
    let id = titled(&ada, "t")["id"].take();
    for sql in ["SELECT sum(n) FROM t", "SELECT a FROM t ORDER BY n", "SELECT a FROM t WHERE n > 5"] {
        assert!(query(&ada, sql)["warnings"].to_string().contains("1,250"), "{sql}");
    }
    assert_eq!(query(&ada, "SELECT * FROM t ORDER BY a")["warnings"], json!([]));
    let change = |mut args: Value| {
        (args["id"], args["column"]) = (id.clone(), "n".into());
        ada.app.call("table.set_column", None, args).map(|_| last_column(&ada, &id)).map_err(|error| error.code)
    };
    assert_eq!(change(json!({"type": "number"})), Err(Invalid));
    assert_eq!(change(json!({"type": "number", "written": "decimal_comma"})), Ok(json!([4, 1.25, 17])));
    assert_eq!(change(json!({"written": "decimal_point"})), Ok(json!([4, 1250, 17])));
    assert_eq!(query(&ada, "SELECT sum(n) FROM t")["warnings"], json!([]));
    assert_eq!(change(json!({"type": "date"})), Err(Invalid));
    assert_eq!(change(json!({"type": "date", "empty_others": true})), Ok(json!([null, null, null])));
    let row = ada.call("table.show", json!({"id": id}))["rows"][0]["id"].take();
    ada.call("table.set_row", json!({"id": id, "row": row, "cells": {"n": "2027-01-01"}}));
    assert_eq!(change(json!({"type": "text"})), Ok(json!(["2027-01-01", "1,250", "17"])));
}

#[test]
fn headers_and_stray_quotation_marks_cost_no_row() {
    let (_world, ada) = alone();
    for (csv, name, cells) in [
        ("Betrag\n1,5\n2,25", "Betrag", json!([1.5, 2.25])),
        ("item,n\n\"5 inch,1\nb,2", "n", json!([1, 2])),
        ("item\tn\n\"Weird Al\t1\nb\t2\n\"c\" d\t3", "n", json!([1, 2, 3])),
        ("item,n\n\"two\nlines, \"\"quoted\"\"\",1\nb,2", "n", json!([1, 2])),
        ("Ana,10\nBob,20", "Column 2", json!([10, 20])),
        ("Region,2024\nNorth,20", "2024", json!([20])),
        ("name,n\nAna,unknown\nBob,2", "n", json!(["unknown", "2"])),
        ("Name,,\nAna,1,2\nBob,4,5", "Column 2", json!([2, 5])),
        (
            "Account,12345\nPeriod,March\nDate,Text,Amount\n2027-03-01,Rent,-5\n2027-03-02,Pay,9",
            "Amount",
            json!([-5, 9]),
        ),
    ] {
        let id = json!(ada.make(json!({"kind": "table", "title": "T", "body": csv})));
        let names = texts(&ada.call("table.show", json!({"id": id}))["columns"], "name");
        assert_eq!((names.last().unwrap().as_str(), last_column(&ada, &id)), (name, cells), "{csv}");
    }
}

#[test]
fn a_comparison_with_another_notation_and_a_tables_namesake_are_warned_of() {
    let (_world, ada) = alone();
    let body = "day,paid,at,size\n2024-03-01,true,\"March 4, 2024 9:05 AM\",10 units\n2024-04-01,false,\"April 1, 2025 10:00 AM\",9 units";
    let make = || ada.make(json!({"kind": "table", "title": "t", "body": body}));
    make();
    let warnings = |rest: &str| query(&ada, &format!("SELECT {rest}"))["warnings"].to_string();
    for (rest, warning) in [
        ("max(at) FROM t", "holds text"),
        ("max(size) FROM t", "holds text"),
        ("day FROM t WHERE paid = 'true'", "true and false"),
        ("paid FROM t WHERE day > '3/15/2024'", "holds dates"),
        ("paid FROM t WHERE day > 2024-03-15", "holds dates"),
        ("day FROM t WHERE day > '2024-03-15' AND paid = true", "[]"),
    ] {
        assert!(warnings(rest).contains(warning), "{rest}");
    }
    make();
    assert!(warnings("count(*) FROM t").contains("t 2"));
}

#[test]
fn a_sheet_keeps_its_codes_its_unworked_formulas_and_its_far_cells() {
    let (_world, ada) = alone();
    import_input(&ada, "office/formats.xlsx");
    let rows = json!([["01234", "=1+1", null], ["00501", null, null], [null, null, "far"]]);
    assert_eq!(query(&ada, "SELECT * FROM formats")["rows"], rows);
    assert_eq!(ada.found("lanolin"), ["formats.xlsx"]);
}

#[test]
fn sqls_own_traps_are_warned_of() {
    let (_world, ada) = alone();
    ada.make(json!({"kind": "table", "title": "t", "body": "part,count\nbolts,7\nnuts,2\nTotal,9"}));
    for (sql, warning) in [
        ("SELECT count / 2 FROM t", "remainder"),
        ("SELECT sum(\"cuont\") FROM t WHERE count > 1", "No column is called \\\"cuont"),
        ("SELECT sum(count) FROM t", "looks like a total"),
    ] {
        assert!(query(&ada, sql)["warnings"].to_string().contains(warning), "{sql}");
    }
    assert_eq!(query(&ada, "SELECT part FROM t WHERE count = '7'")["rows"], json!([["bolts"]]));
}

#[test]
fn a_sheet_becomes_a_table_with_its_files_readers() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let (folder, path) = (ada.make(json!({"kind": "folder", "title": "Open"})), input("office/stock.xlsx"));
    let file = ada.call("file.add", json!({"path": path, "parent": folder}))["id"].take();
    ada.call("access.set", json!({"id": file, "access": "restricted"}));
    assert_eq!(ada.refusal("table.from_file", json!({"id": file, "sheet": "None"})), NotFound);
    assert_eq!(
        texts(&ada.call("table.from_file", json!({"id": file}))["tables"], "title"),
        ["stock Parts", "stock Notes"]
    );
    let rows = json!([["007", "1.10", 0.3, "2027-03-01", 1], ["12", "2", 1250, "2027-03-02", 0]]);
    assert_eq!(query(&ada, "SELECT * FROM \"stock Parts\"")["rows"], rows);
    sync(&[&ada, &ben]);
    assert_eq!(ben.titles(), ["Open"]);
}
