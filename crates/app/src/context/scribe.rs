//! The thread that writes copies of unsaved work.

use super::WindowContext;
use crate::messages::Notice;
use proofwire_formats::FileError;
use std::{
    sync::mpsc::{self, Receiver, Sender},
    thread::JoinHandle,
};

pub(crate) struct Scribe<Order> {
    failures: Receiver<FileError>,
    /// `None` only while it is dropped.
    thread: Option<(Sender<Order>, JoinHandle<()>)>,
}

impl<Order: Send + 'static> Scribe<Order> {
    /// `write` takes orders until there are no more, and is given a way to report a failure.
    pub(crate) fn start(
        egui: &egui::Context,
        write: impl FnOnce(&Receiver<Order>, &dyn Fn(FileError)) + Send + 'static,
    ) -> Self {
        let ((orders, inbox), (report, failures)) = (mpsc::channel(), mpsc::channel());
        let egui = egui.clone();
        let thread = std::thread::spawn(move || {
            write(&inbox, &|error| {
                report.send(error).ok();
                egui.request_repaint();
            });
        });
        Self { failures, thread: Some((orders, thread)) }
    }

    pub(crate) fn order(&self, order: Order) {
        if let Some((orders, _)) = &self.thread {
            orders.send(order).ok();
        }
    }

    pub(crate) fn report_failures(&self, cx: &WindowContext) {
        for error in self.failures.try_iter() {
            cx.send(Notice::error(format!("Autosave is not working, so save often. {error}")));
        }
    }
}

/// Finishes what was ordered, even while a panic unwinds.
impl<Order> Drop for Scribe<Order> {
    fn drop(&mut self) {
        if let Some((orders, thread)) = self.thread.take() {
            drop(orders);
            thread.join().ok();
        }
    }
}
