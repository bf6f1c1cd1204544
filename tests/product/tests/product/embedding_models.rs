//! Installing the built-in embedding model, as the window does.

use std::sync::mpsc::channel;

use coterie_app::{ErrorCode, Event};
use coterie_product_tests::embedding::model_folder;
use coterie_product_tests::{Remote, World};
use serde_json::json;

#[test]
fn a_model_is_installed_with_progress_and_is_this_devices_alone() {
    let world = World::new(Remote::Folder);
    let ada = world.person("Ada");
    let (sender, events) = channel();
    ada.app.listen(move |event| match event {
        Event::Progress { task, total, .. } => sender.send((task.clone(), *total)).is_ok(),
        _ => true,
    });

    let model = ada.call("memory.model_install", json!({"from": model_folder()}));
    assert_eq!([&model["installed"], &model["active"], &model["default"]], [true; 3]);
    assert_eq!(ada.get("memory.model_list")[0], model);
    assert!(events.try_iter().any(|event| event == ("memory.model_install".into(), model["bytes"].as_u64())));
    assert_eq!(world.device("laptop", "Ada").get("memory.model_list")[0]["active"], false);

    ada.call("memory.model_remove", json!({"name": model["name"]}));
    let listed = ada.get("memory.model_list");
    assert_eq!([&listed[0]["installed"], &listed[0]["active"]], [false; 2]);
    assert_eq!(ada.refusal("memory.model_remove", json!({"name": model["name"]})), ErrorCode::NotFound);
}

#[test]
fn an_install_that_waits_for_another_can_be_cancelled() {
    let world = World::new(Remote::Folder);
    let (ada, from) = (world.person("Ada"), model_folder());
    let models = ada.app.config.home.join("models");
    std::fs::create_dir(&models).unwrap();
    let other = std::fs::File::create(models.join("lock")).unwrap();
    other.lock().unwrap();
    std::thread::scope(|scope| {
        let installing = scope.spawn(|| ada.refusal("memory.model_install", json!({"from": from})));
        while !installing.is_finished() {
            ada.call("task.cancel", json!({"task": "memory.model_install"}));
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        assert_eq!(installing.join().unwrap(), ErrorCode::Cancelled);
    });
    assert_eq!(ada.get("memory.model_list")[0]["installed"], false);
}
