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
