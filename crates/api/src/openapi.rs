//! The OpenAPI document, made from the routes and the commands' own types.

use schemars::SchemaGenerator;
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use crate::requests::{LARGEST_PAGE, USUAL_PAGE};
use crate::routes::{self, Route};

fn generator(settings: SchemaSettings) -> SchemaGenerator {
    settings.with(|settings| settings.definitions_path = "/components/schemas".into()).into_generator()
}

fn parameter(name: &str, place: &str, is_required: bool, schema: Value) -> Value {
    json!({"name": name, "in": place, "required": is_required, "schema": schema})
}

fn content(description: &str, schema: Value) -> Value {
    json!({"description": description, "content": {"application/json": {"schema": schema}}})
}

fn operation(route: &Route, args: &Value, result: Value) -> Value {
    let mut parameters: Vec<Value> = route
        .path_parts()
        .map(|name| parameter(name, "path", true, json!({"type": "string", "minLength": 1})))
        .collect();
    let supplied: Vec<&str> =
        route.path_parts().map(|name| route.argument(name)).chain(route.fixed.iter().map(|(name, _)| *name)).collect();
    let is_asked_for =
        |name: &str| !(supplied.contains(&name) || (route.is_paged && ["limit", "offset"].contains(&name)));
    let (mut properties, mut required) = (Map::new(), Vec::new());
    for (name, schema) in args["properties"].as_object().into_iter().flatten().filter(|(name, _)| is_asked_for(name)) {
        let ours = route.renamed.iter().find(|(_, theirs)| theirs == name).map_or(name.as_str(), |(ours, _)| ours);
        let is_required = args["required"].as_array().is_some_and(|names| names.contains(&json!(name)));
        required.extend(is_required.then_some(ours));
        properties.insert(ours.into(), schema.clone());
        parameters.extend((!route.has_body()).then(|| parameter(ours, "query", is_required, schema.clone())));
    }
    parameters.extend(
        route
            .takes_workspace()
            .then(|| parameter("workspace", "query", false, json!({"type": "string", "default": "personal"}))),
    );
    if route.is_paged {
        parameters.push(parameter(
            "offset",
            "query",
            false,
            json!({"type": "integer", "minimum": 0, "maximum": u32::MAX}),
        ));
        parameters.push(parameter(
            "limit",
            "query",
            false,
            json!({"type": "integer", "minimum": 0, "maximum": LARGEST_PAGE, "default": USUAL_PAGE}),
        ));
    }
    let failure = content("A failure", json!({"$ref": "#/components/schemas/Failure"}));
    let mut operation = json!({
        "summary": route.command.about(),
        "parameters": parameters,
        "responses": {route.status.to_string(): content("Success", result), "4XX": failure, "500": failure},
    });
    if route.has_body() && !properties.is_empty() {
        operation["requestBody"] =
            content("The arguments", json!({"type": "object", "properties": properties, "required": required}));
        operation["requestBody"]["required"] = (!required.is_empty()).into();
    }
    operation
}

pub fn document() -> Value {
    // An argument and a result of one name can differ in what is required, so arguments are written out in place.
    let mut args = generator(SchemaSettings::draft2020_12().with(|settings| settings.inline_subschemas = true));
    let (mut results, mut paths) = (generator(SchemaSettings::draft2020_12().for_serialize()), json!({}));
    for route in routes::all() {
        let (args, result) = (route.command.schemas)(&mut args, &mut results);
        paths[format!("/api{}", route.path)][route.method.to_lowercase()] =
            operation(&route, args.as_value(), result.to_value());
    }
    paths["/api/events"]["get"] = json!({
        "summary": "Local and synced changes, in one workspace or in all that the token reaches.",
        "parameters": [parameter("workspace", "query", false, json!({"type": "string"})), parameter("Last-Event-ID", "header", false, json!({"type": "string"}))],
        "responses": {"200": {"description": "Each event's data is a change, with its workspace's slug", "content": {"text/event-stream": {}}}},
    });
    let failure = json!({"type": "object", "required": ["error"], "properties": {"error": results.subschema_for::<coterie_app::Error>()}});
    let mut schemas = results.take_definitions(true);
    schemas.insert("Failure".into(), failure);
    json!({
        "openapi": "3.1.0",
        "info": {"title": "Coterie", "version": env!("CARGO_PKG_VERSION")},
        "paths": paths,
        "security": [{"token": []}],
        "components": {"schemas": schemas, "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
    })
}
