// A class can have these static members, and its constructor is still strict.
class Job {
  static caller() { return "cron"; }
  static arguments = ["-v"];
  constructor(target) { target.owner = this; }
}
class Nightly extends Job {}
var name = "caller";
class Computed { static get [name]() { return "computed"; } }
print(Job.caller(), Job.arguments[0], Nightly.caller(), Computed.caller, new Nightly({}) instanceof Job);
try { new Job(Object.freeze({ owner: 1 })); } catch (error) { print(error.name); }
