"""The exceptions and the warning that detzoo raises."""


class DetzooError(Exception):
    """The base of every error that detzoo raises on purpose."""


class InputError(DetzooError, ValueError):
    """The matrix, a file or an argument is not valid."""


class NotApplicableError(InputError):
    """The operation or algorithm does not take this kind of input, or cannot give the proof asked for."""


class SingularMatrixError(InputError):
    """The operation needs a nonsingular matrix."""


class InconsistentSystemError(SingularMatrixError):
    """The linear system has no solution."""


class CheckpointError(InputError):
    """The checkpoint file cannot be used for this job."""


class ComputationError(DetzooError):
    """The input is valid, but the computation failed."""


class DeclinedError(ComputationError):
    """The algorithm cannot reach a sure answer for this matrix; another algorithm may."""


class TimeLimitError(ComputationError, TimeoutError):
    """The time given by `timeout` ran out."""


class DetzooWarning(UserWarning):
    """Something the caller should know: a doubtful reading of a file, or a plugin that was left out."""
